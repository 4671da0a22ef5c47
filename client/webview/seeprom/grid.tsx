import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { CODEWORD_BYTES } from '../../../server/src/hardware/ecc';
import { hexDigits } from '../../../server/src/hardware/notation';
import { WORD_BYTES } from '../../../server/src/hardware/word';
import { classes, numbers, useSize } from '../common/layout';
import { VirtualRows } from '../common/virtualRows';
import { ROW_HEIGHT, useGridInput } from './gridInput';
import { addressDigitsOf, cellId, GridRow } from './gridRow';
import type { Inspection } from './inspection';
import { RowLayout } from './rowLayout';

const GRID_ID = 'grid';

export function focusGrid(): void {
  document.getElementById(GRID_ID)?.focus();
}

/** Hex and text: 16 bytes a row, 8 where those do not fit, or one ECC word. */
export function Grid({ inspection }: { inspection: Inspection }): VNode {
  const { label, memory, words, comparison, selection, sight } = inspection;
  const { ecc } = inspection.options;
  const frame = useRef<HTMLDivElement>(null);
  const wideRow = useRef<HTMLDivElement>(null);
  const fitsWide = useSize(frame).width >= useSize(wideRow).width;
  const rows = ecc
    ? new RowLayout(CODEWORD_BYTES, memory.size, words.seam)
    : new RowLayout(fitsWide ? 2 * WORD_BYTES : WORD_BYTES, memory.size);
  const { columns } = rows;
  const [typing, handlers] = useGridInput(inspection, rows);
  const reveal = useMemo(() => ({ row: rows.rowOf(sight.address) }), [sight, columns]);

  return (
    <div
      ref={frame}
      class={classes({ grid: true, mono: true, ecc, comparing: comparison })}
      style={{ '--columns': columns, '--address-digits': addressDigitsOf(memory) }}
    >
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
        {comparison && <span class="other clipped">{comparison.name}</span>}
      </div>
      <VirtualRows
        count={rows.count}
        rowHeight={ROW_HEIGHT}
        activeRow={rows.rowOf(selection.cursor)}
        reveal={reveal}
        attributes={{
          ...handlers,
          id: GRID_ID,
          role: 'grid',
          'aria-label': label,
          'aria-rowcount': rows.count,
          'aria-multiselectable': true,
          'aria-activedescendant': cellId(selection.cursor),
        }}
        renderRow={(row) => (
          <GridRow inspection={inspection} typing={typing} row={row} range={rows.rangeOf(row)} />
        )}
      />
    </div>
  );
}
