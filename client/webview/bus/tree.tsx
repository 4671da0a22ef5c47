// A list whose rows unfold, with the keys of the editor's own trees.
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Icon } from '../common/controls';
import { post } from '../common/host';
import { dispatchKey } from '../common/keys';
import { clamp, classes } from '../common/layout';
import { rowsPerPage, VirtualRows } from '../common/virtualRows';
import type { Row } from './rows';

const ROW_HEIGHT = 22;

const MICROSECONDS = new Intl.NumberFormat('en-US', {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

/** In one unit, so that the digits line up, and neighbours differ however long the run is. */
function timeText({ timeNs }: Row): string {
  return `${MICROSECONDS.format(timeNs / 1000)} us`;
}

interface Props {
  label: string;
  /** Not empty. */
  roots: Row[];
  /** What stands below the list for the chosen row. It can choose another, by its key. */
  detail?: (row: Row, choose: (key: string) => void) => ComponentChildren;
}

/** Until the user chooses a row, the latest is chosen. */
export function Tree({ label, roots, detail }: Props): VNode {
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set());
  const [choice, setChoice] = useState<{ key: string }>();
  const rows = useMemo(() => visibleRows(roots, unfolded), [roots, unfolded]);
  const index = useMemo(() => {
    const found = choice ? rows.findIndex(({ key }) => key === choice.key) : -1;
    return found >= 0 ? found : rows.lastIndexOf(roots.at(-1)!);
  }, [rows, choice]);
  const reveal = useMemo(() => ({ row: index }), [index, choice]);
  const chosen = rows[index]!;
  const timeWidth = `${timeText(rows.at(-1)!).length}ch`;

  const moveTo = (target: number): void => setChoice(rows[clamp(target, 0, rows.length - 1)]);
  const toggle = ({ key, children }: Row): void => {
    const next = new Set(unfolded);
    if (!next.delete(key) && children) next.add(key);
    setUnfolded(next);
    setChoice({ key });
  };
  const choose = (key: string): void => {
    const [parent = key] = key.split('/');
    if (parent !== key) setUnfolded(new Set(unfolded).add(parent));
    setChoice({ key });
  };
  const open = ({ key, source }: Row): void => {
    setChoice({ key });
    if (source) post({ type: 'openSource', source });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = rowsPerPage(event, ROW_HEIGHT);
    const isUnfolded = unfolded.has(chosen.key);
    dispatchKey(event, {
      ArrowUp: () => moveTo(index - 1),
      ArrowDown: () => moveTo(index + 1),
      PageUp: () => moveTo(index - page),
      PageDown: () => moveTo(index + page),
      Home: () => moveTo(0),
      End: () => setChoice(undefined),
      ArrowRight: () => (isUnfolded ? moveTo(index + 1) : toggle(chosen)),
      ArrowLeft: () =>
        isUnfolded ? toggle(chosen) : setChoice({ key: chosen.key.replace(/\/\w+$/, '') }),
      ' ': () => toggle(chosen),
      Enter: () => open(chosen),
    });
  };

  const renderRow = (position: number): VNode => {
    const row = rows[position]!;
    const { key, children, problem, repeats } = row;
    const level = key.split('/').length;
    return (
      <div
        id={`row-${key}`}
        role="treeitem"
        aria-level={level}
        aria-selected={position === index}
        aria-expanded={children && unfolded.has(key)}
        class={classes({ entry: true, refused: problem })}
        title={[row.tag, row.text, row.detail, problem].filter(Boolean).join('\n')}
        onClick={() => open(row)}
      >
        <span class="time quiet" style={{ minWidth: timeWidth }}>
          {timeText(row)}
        </span>
        <span class="tag quiet">{row.tag}</span>
        <span
          class="twisty"
          style={{ '--level': level }}
          onClick={(event) => {
            event.stopPropagation();
            toggle(row);
          }}
        >
          {children && <Icon name={unfolded.has(key) ? 'chevron-down' : 'chevron-right'} />}
        </span>
        <span class="summary mono clipped">{row.text}</span>
        {repeats && <span class="repeats">×{repeats}</span>}
        {problem && <Icon name="warning" />}
        <span
          class={classes({
            clipped: true,
            rest: true,
            quiet: !problem,
            mono: !row.placed || row.shift,
          })}
        >
          {problem ?? row.detail}
        </span>
      </div>
    );
  };

  return (
    <>
      <VirtualRows
        count={rows.length}
        rowHeight={ROW_HEIGHT}
        activeRow={index}
        reveal={reveal}
        attributes={{
          role: 'tree',
          'aria-label': label,
          'aria-activedescendant': `row-${chosen.key}`,
          onKeyDown,
        }}
        renderRow={renderRow}
      />
      {detail?.(chosen, choose)}
    </>
  );
}

function visibleRows(rows: Row[], unfolded: ReadonlySet<string>, visible: Row[] = []): Row[] {
  for (const row of rows) {
    visible.push(row);
    if (row.children && unfolded.has(row.key)) visibleRows(row.children(), unfolded, visible);
  }
  return visible;
}
