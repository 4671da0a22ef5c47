import type { VNode } from 'preact';
import {
  ERASED,
  hex,
  hexDigits,
  PAGE_BYTES,
  WORD_BYTES,
} from '../../../server/src/protocol/panelsFacts';
import { Icon } from '../common/controls';
import { classes, numbers } from '../common/layout';
import { characterOf } from './byteText';
import { logicalAddress, verdictAt, type WordVerdict } from './eccWords';
import type { Column, Typing } from './gridInput';
import type { Inspection } from './inspection';
import { ADDRESS_DIGITS, addressText, holds } from './selection';
import { marksAt, remarksAt } from './shownMemory';

const VERDICT_ICONS: Record<WordVerdict['kind'], string> = {
  erased: 'blank',
  clean: 'check',
  correctable: 'warning',
  uncorrectable: 'error',
};

export function cellId(address: number): string {
  return `byte-${address}`;
}

interface Props {
  inspection: Inspection;
  typing: Typing;
  row: number;
  columns: number;
}

export function GridRow({ inspection, typing, row, columns }: Props): VNode {
  const { memory, ecc, selection, range } = inspection;
  const start = row * columns;
  const verdict = ecc ? verdictAt(memory.now, start) : undefined;

  const cells = numbers(start, Math.min(start + columns, memory.size)).map((address) => {
    const byte = memory.now[address]!;
    const marks = marksAt(memory, address);
    const selected = holds(range, address);
    const atCursor = address === selection.cursor;
    const title = [`${addressText(address)}: ${hex(byte, 2)}`, ...remarksAt(memory, address)].join(
      ', ',
    );
    const attributes = (column: Column): Record<string, string | number> => ({
      title,
      'data-address': address,
      'data-column': column,
      class: classes({
        ...marks,
        selected,
        erased: byte === ERASED,
        cursor: atCursor && column === typing.column,
        bad: address === verdict?.badByte,
        'page-start': address % PAGE_BYTES === 0,
      }),
    });
    const digits = atCursor && typing.digit ? `${typing.digit}_` : hexDigits(byte, 2);
    return { address, byte, marks, selected, title, attributes, digits };
  });
  const gutter = cells.some(({ marks }) => marks.watched)
    ? 'debug-breakpoint-data'
    : cells.some(({ marks }) => marks.locked) && 'lock-small';
  const startsPage = !ecc && start % PAGE_BYTES === 0;

  return (
    <div role="row" aria-rowindex={row + 1} class={classes({ row: true, page: startsPage })}>
      <span class="gutter">{gutter && <Icon name={gutter} />}</span>
      {ecc && (
        <span role="rowheader" class="address logical">
          {hexDigits(logicalAddress(start), ADDRESS_DIGITS)}
        </span>
      )}
      <span role="rowheader" class="address">
        {hexDigits(start, ADDRESS_DIGITS)}
      </span>
      <span role="presentation" class="bytes" style={{ '--columns': columns }}>
        {cells.map(({ address, selected, title, attributes, digits }) => (
          <span
            {...attributes('hex')}
            id={cellId(address)}
            role="gridcell"
            aria-label={title}
            aria-selected={selected}
          >
            {digits}
          </span>
        ))}
      </span>
      <span class="text" aria-hidden="true">
        {cells.slice(0, ecc ? WORD_BYTES : columns).map(({ byte, attributes }) => (
          <span {...attributes('text')}>{characterOf(byte)}</span>
        ))}
      </span>
      {verdict && (
        <span role="gridcell" class={`aside ${verdict.kind}-word`} title={verdict.detail}>
          <Icon name={VERDICT_ICONS[verdict.kind]} /> <span class="verdict">{verdict.kind}</span>
        </span>
      )}
      {startsPage && (
        <span class="aside page-number" aria-hidden="true">
          page {start / PAGE_BYTES}
        </span>
      )}
    </div>
  );
}
