import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { rangeText } from '../../../server/src/hardware/imageLayout';
import { Icon } from '../common/controls';
import { dispatchKey } from '../common/keys';
import { clamp, classes } from '../common/layout';
import { rowsPerPage, VirtualRows } from '../common/virtualRows';
import { focusGrid } from './grid';
import type { Inspection } from './inspection';
import { partRows, problemRows, type OutlineRow } from './outlineRows';
import { isSameRange } from './selection';

const ROW_HEIGHT = 22;

/** What the bytes hold, as a tree. To choose a row selects its bytes. */
export function Outline({ inspection }: { inspection: Inspection }): VNode {
  const { memory, contents, outline, range, show, tell } = inspection;
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const [chosen, setChosen] = useState<{ key: string; start: number; end: number }>();
  const rows = useMemo(
    () => [...problemRows(contents.problems, memory.size), ...partRows(outline, toggled)],
    [outline, toggled],
  );
  // The chosen row is active for as long as the selection is the one that it made.
  const holdsSelection = ({ kind, start, end }: OutlineRow): boolean =>
    kind !== 'problem' && start <= range.start && range.end <= end;
  const chosenIndex =
    chosen && isSameRange(chosen, range) ? rows.findIndex(({ key }) => key === chosen.key) : -1;
  const active = chosenIndex >= 0 ? chosenIndex : rows.findLastIndex(holdsSelection);
  const reveal = useMemo(() => (chosen && active >= 0 ? { row: active } : undefined), [active]);

  const choose = (index: number): void => {
    const { key, kind, name, detail, start, end } = rows[clamp(index, 0, rows.length - 1)]!;
    if (start >= memory.size) {
      setChosen({ key, ...range });
      return tell(`${name} lies past the end of these bytes.`, true);
    }
    const shown = { start, end: clamp(end, start + 1, memory.size) };
    setChosen({ key, ...shown });
    show(shown);
    tell(kind === 'problem' ? detail : '', kind === 'problem');
  };
  const toggle = ({ key }: OutlineRow): void => {
    const next = new Set(toggled);
    if (!next.delete(key)) next.add(key);
    setToggled(next);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[active];
    const page = rowsPerPage(event, ROW_HEIGHT);
    const parent = rows.findLastIndex(({ depth }, i) => i < active && depth < (row?.depth ?? 0));
    dispatchKey(event, {
      ArrowUp: () => choose(active - 1),
      ArrowDown: () => choose(active + 1),
      PageUp: () => choose(active - page),
      PageDown: () => choose(active + page),
      Home: () => choose(0),
      End: () => choose(rows.length - 1),
      ArrowLeft: () => (row?.isOpen ? toggle(row) : choose(parent >= 0 ? parent : active)),
      ArrowRight: () =>
        row?.isOpen === false ? toggle(row) : choose(row?.isOpen ? active + 1 : active),
      Enter: focusGrid,
    });
  };

  if (rows.length === 0) {
    return (
      <p class="outline empty quiet">There is no XIP image at 0, and no VPD at 0 or 0x30000.</p>
    );
  }
  const renderRow = (index: number): VNode => {
    const row = rows[index]!;
    const { kind, name, detail, depth, isOpen } = row;
    const chevron = isOpen === undefined ? 'blank' : isOpen ? 'chevron-down' : 'chevron-right';
    return (
      <div
        id={`part-${index}`}
        role="treeitem"
        aria-level={depth + 1}
        aria-expanded={isOpen}
        aria-selected={index === active}
        class={classes({ part: true, quiet: kind === 'filler' })}
        style={{ '--depth': depth }}
        title={`${name}, ${rangeText(row)}${detail && `: ${detail}`}`}
        onClick={() => choose(index)}
        onDblClick={() => toggle(row)}
      >
        <span onClick={() => toggle(row)} onDblClick={(event) => event.stopPropagation()}>
          <Icon name={kind === 'problem' ? 'error' : chevron} />
        </span>
        <span>{name}</span> <span class="quiet clipped">{detail}</span>
      </div>
    );
  };
  return (
    <div class="outline">
      <VirtualRows
        count={rows.length}
        rowHeight={ROW_HEIGHT}
        activeRow={active}
        reveal={reveal}
        attributes={{
          role: 'tree',
          'aria-label': 'Outline',
          'aria-activedescendant': active >= 0 ? `part-${active}` : undefined,
          onKeyDown,
        }}
        renderRow={renderRow}
      />
    </div>
  );
}
