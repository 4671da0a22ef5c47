import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { CODEWORD_BYTES, hexDigits, WORD_BYTES } from '../../../server/src/protocol/panelsFacts';
import { classes, numbers, useSize } from '../common/layout';
import { VirtualRows } from '../common/virtualRows';
import { ROW_HEIGHT, useGridInput } from './gridInput';
import { cellId, GridRow } from './gridRow';
import type { Inspection } from './inspection';

const GRID_ID = 'grid';

export function focusGrid(): void {
  document.getElementById(GRID_ID)?.focus();
}

/** Hex and text: 16 bytes a row, 8 where those do not fit, or one ECC word. */
export function Grid({ inspection }: { inspection: Inspection }): VNode {
  const { id, memory, ecc, selection, sight } = inspection;
  const frame = useRef<HTMLDivElement>(null);
  const wideRow = useRef<HTMLDivElement>(null);
  const fitsWide = useSize(frame).width >= useSize(wideRow).width;
  const columns = ecc ? CODEWORD_BYTES : fitsWide ? 2 * WORD_BYTES : WORD_BYTES;
  const rowCount = Math.ceil(memory.size / columns);
  const [typing, handlers] = useGridInput(inspection, columns);
  const reveal = useMemo(() => ({ row: Math.floor(sight.address / columns) }), [sight, columns]);

  return (
    <div ref={frame} class={classes({ grid: true, mono: true, ecc })}>
      <div ref={wideRow} class="wide-row" />
      <div class="row heading" aria-hidden="true">
        <span class="gutter" />
        {ecc && <span class="address">logical</span>}
        <span class="address">{ecc && 'chip'}</span>
        <span class="bytes">
          {numbers(0, columns).map((column) => (
            <span>{ecc && column === WORD_BYTES ? 'ECC' : hexDigits(column, 2)}</span>
          ))}
        </span>
      </div>
      <VirtualRows
        count={rowCount}
        rowHeight={ROW_HEIGHT}
        activeRow={Math.floor(selection.cursor / columns)}
        reveal={reveal}
        attributes={{
          ...handlers,
          id: GRID_ID,
          role: 'grid',
          'aria-label': `The ${id.space === 'array' ? 'array' : 'security register'} of engine ${id.engine}`,
          'aria-rowcount': rowCount,
          'aria-multiselectable': true,
          'aria-activedescendant': cellId(selection.cursor),
        }}
        renderRow={(row) => (
          <GridRow inspection={inspection} typing={typing} row={row} columns={columns} />
        )}
      />
    </div>
  );
}
