import type { VNode } from 'preact';
import {
  ADDRESS_DIGITS,
  addressText,
  rangeHolds,
  type ByteRange,
} from '../../../server/src/hardware/imageLayout';
import { hex, hexDigits } from '../../../server/src/hardware/notation';
import { ERASED, PAGE_BYTES } from '../../../server/src/hardware/seeprom';
import { WORD_BYTES } from '../../../server/src/hardware/word';
import { Icon } from '../common/controls';
import { classes, numbers } from '../common/layout';
import { characterOf } from './byteText';
import type { WordVerdict } from './eccWords';
import type { Column, Typing } from './gridInput';
import type { Inspection } from './inspection';
import { marksAt, remarksAt, type ShownMemory } from './shownMemory';

const VERDICT_ICONS: Record<WordVerdict['kind'], string> = {
  erased: 'blank',
  clean: 'check',
  correctable: 'warning',
  uncorrectable: 'error',
};

export function cellId(address: number): string {
  return `byte-${address}`;
}

export function addressDigitsOf({ size }: ShownMemory): number {
  return Math.max(ADDRESS_DIGITS, hexDigits(size - 1).length);
}

/** What is worth saying about one byte, besides its value. */
export function remarksOn({ memory, words, comparison }: Inspection, address: number): string[] {
  const verdict = words.verdictAt(memory.now, address);
  const other = comparison?.bytes[address];
  const remarks = remarksAt(memory, address);
  if (verdict?.kind === 'correctable' || verdict?.kind === 'uncorrectable') {
    remarks.unshift(`${verdict.kind}: ${verdict.detail}`);
  }
  if (other !== undefined && other !== memory.now[address]) {
    remarks.unshift(`${hex(other, 2)} in ${comparison!.name}`);
  }
  return remarks;
}

interface Props {
  inspection: Inspection;
  typing: Typing;
  row: number;
  range: ByteRange;
}

export function GridRow({ inspection, typing, row, range: { start, end } }: Props): VNode {
  const { memory, words, comparison, selection, range } = inspection;
  const { ecc } = inspection.options;
  const addressDigits = addressDigitsOf(memory);

  const cells = numbers(start, end).map((address) => {
    const byte = memory.now[address]!;
    const other = comparison?.bytes[address] ?? byte;
    const verdict = words.verdictAt(memory.now, address);
    const marks = marksAt(memory, address);
    const selected = rangeHolds(range, address);
    const atCursor = address === selection.cursor;
    const title = [
      `${addressText(address)}: ${hex(byte, 2)}`,
      ...remarksOn(inspection, address),
    ].join(', ');
    const attributes = (column: Column): Record<string, string | number> => ({
      title,
      'data-address': address,
      'data-column': column,
      class: classes({
        ...marks,
        selected,
        differs: other !== byte,
        erased: byte === ERASED,
        cursor: atCursor && column === typing.column,
        // The ECC view has an icon for an uncorrectable word.
        bad: address === verdict?.badByte || (!ecc && verdict?.kind === 'uncorrectable'),
        'page-start': address % PAGE_BYTES === 0,
      }),
    });
    const digits = atCursor && typing.digit ? `${typing.digit}_` : hexDigits(byte, 2);
    return { address, byte, other, marks, selected, title, attributes, digits };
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
          {hexDigits(words.logicalAddress(start), addressDigits)}
        </span>
      )}
      <span role="rowheader" class="address">
        {hexDigits(start, addressDigits)}
      </span>
      <span role="presentation" class="bytes">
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
      {comparison && (
        <span class="bytes other" aria-hidden="true">
          {cells.map(({ byte, other }) => (
            <span class={other === byte ? 'same' : 'differs'}>{hexDigits(other, 2)}</span>
          ))}
        </span>
      )}
      <span class="text" aria-hidden="true">
        {cells.slice(0, ecc ? WORD_BYTES : undefined).map(({ byte, attributes }) => (
          <span {...attributes('text')}>{characterOf(byte)}</span>
        ))}
      </span>
      {ecc && <Verdict verdict={words.verdictAt(memory.now, start)} />}
      {startsPage && !comparison && (
        <span class="aside page-number" aria-hidden="true">
          page {start / PAGE_BYTES}
        </span>
      )}
    </div>
  );
}

function Verdict({ verdict }: { verdict: WordVerdict | undefined }): VNode {
  const { kind, detail } = verdict ?? { detail: 'these bytes are not known to be an ECC word' };
  return (
    <span role="gridcell" class={`aside ${kind ?? 'unchecked'}-word`} title={detail}>
      <Icon name={kind ? VERDICT_ICONS[kind] : 'blank'} />{' '}
      <span class="verdict">{kind ?? 'not checked'}</span>
    </span>
  );
}
