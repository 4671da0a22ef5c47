// One row of a dump: where its cells end and its text column starts, and how to write it again.
import { isPrintable } from '../../hardware/ascii';
import { FormatError } from '../formatError';
import { CHARACTER_CELLS, CHARACTER_ROW_COLUMNS, type CellNotation } from './dumpCells';
import type { DumpLine } from './dumpLines';

export type WordOrder = 'be' | 'le';

export interface DumpRow {
  readonly source: DumpLine;
  /** In the order in which their digits are written. */
  readonly written: Uint8Array;
  /** The byte orders under which the text column shows these bytes. Absent if there is none. */
  readonly textFits?: readonly WordOrder[];
}

interface Cell {
  /** Where it ends in the row's body. */
  readonly end: number;
  /** How many bytes the row has up to there. */
  readonly byteCount: number;
}

const BRACKETED = /^\|.*\|$|^>.*<$/s;

/** Turns written bytes into the chip's, and back. */
export function inWordOrder(bytes: Uint8Array, size: number, order: WordOrder): Uint8Array {
  if (order === 'be' || size === 1) return bytes;
  const swapped = bytes.slice();
  for (let at = 0; at < bytes.length; at += size) swapped.subarray(at, at + size).reverse();
  return swapped;
}

export function textColumn(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += isPrintable(byte) ? String.fromCharCode(byte) : '.';
  return text;
}

/** Mail and editors change spaces and letter case, so those are not compared. */
function squeezed(text: string): string {
  return text
    .replace(/\s+/g, '')
    .replaceAll('…', '...')
    .replace(/[^ -~]/g, '.')
    .toLowerCase();
}

function bodyOf({ body }: DumpLine, notation: CellNotation): string {
  return notation === CHARACTER_CELLS ? body.trimEnd().padEnd(CHARACTER_ROW_COLUMNS) : body;
}

/** The cells at the start of a row. The last of them may really be its text column. */
function leadingCells(source: DumpLine, notation: CellNotation): [Cell[], Uint8Array] {
  const { pattern, size } = notation;
  const body = bodyOf(source, notation);
  const cells: Cell[] = [];
  const bytes: number[] = [];
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(body));) {
    const value = notation.read(match[1]!);
    if (!value) break;
    for (const byte of value) bytes.push(byte);
    cells.push({ end: pattern.lastIndex, byteCount: bytes.length });
    if (value.length < size && source.label !== '') break;
  }
  return [cells, Uint8Array.from(bytes)];
}

export function readDumpRow(source: DumpLine, notation: CellNotation): DumpRow {
  const { body, label, line } = source;
  const [cells, bytes] = leadingCells(source, notation);
  const rowUpTo = ({ end, byteCount }: Cell): DumpRow => {
    const written = bytes.subarray(0, byteCount);
    const text = body.slice(end).trim();
    if (text === '' || label === '') return { source, written };
    const forms = (BRACKETED.test(text) ? [text.slice(1, -1), text] : [text]).map(squeezed);
    const fits = (order: WordOrder): boolean => {
      const ordered = inWordOrder(written, notation.size, order);
      // `od` fills its last word with zeros, which its text column leaves out.
      const padding = label.endsWith(':') ? 0 : notation.size - 1;
      for (let end = byteCount; end >= byteCount - padding; end--) {
        if (forms.includes(squeezed(textColumn(ordered.subarray(0, end))))) return true;
        if (ordered[end - 1] !== 0) break;
      }
      return false;
    };
    return { source, written, textFits: (['be', 'le'] as const).filter(fits) };
  };

  // Nothing marks the start of xxd's text column, which may itself look like hex.
  if (label.endsWith(':')) {
    const possible = cells.filter(
      ({ end, byteCount }) =>
        body.length - end < 1024 && body.slice(end).trim().length <= byteCount,
    );
    const fitting = possible.map(rowUpTo).find(({ textFits }) => textFits?.length);
    if (fitting) return fitting;
    const afterGap = possible.find(({ end }) => notation.size > 1 && /^\s\s/.test(body.slice(end)));
    if (afterGap) return rowUpTo(afterGap);
  }
  const last = cells.at(-1) ?? { end: 0, byteCount: 0 };
  const rest = body.slice(last.end).trim();
  const isTextColumn = /^[|>]/.test(rest) || label.endsWith(':');
  const isValid =
    label === ''
      ? /^[\s,};]*$/.test(rest)
      : rest === '' || (isTextColumn && rest.length <= last.byteCount + 2);
  if (isValid) return rowUpTo(last);
  const word = rest.split(/\s/)[0]!.slice(0, 20);
  throw new FormatError(
    `This row of the dump has ${JSON.stringify(word)} where whole bytes in ${notation.name} should be.`,
    line,
  );
}

/** A row in the style of `model`, which has at least as many bytes. */
export function writeDumpRow(
  model: DumpRow,
  notation: CellNotation,
  order: WordOrder,
  bytes: Uint8Array,
): string {
  const body = bodyOf(model.source, notation);
  const [allCells] = leadingCells(model.source, notation);
  const cells = allCells.filter(({ byteCount }) => byteCount <= model.written.length);
  const written = inWordOrder(bytes, notation.size, order);
  let text = '';
  let previous: Cell = { end: 0, byteCount: 0 };
  for (const cell of cells) {
    const part = written.subarray(previous.byteCount, cell.byteCount);
    if (part.length > 0) text += notation.write(part, body.slice(previous.end, cell.end));
    previous = cell;
  }
  const rest = body.slice(previous.end);
  if (model.source.label === '') return text + rest;
  const isXxd = model.source.label.endsWith(':');
  if (!model.textFits) return text;

  const old = textColumn(inWordOrder(model.written, notation.size, order));
  const isBracketed = BRACKETED.test(rest.trim()) && !(isXxd && rest.trim() === old.trim());
  const indent = rest.search(/\S/) - (isBracketed ? 0 : old.length - old.trimStart().length);
  const column = isBracketed
    ? rest.trim()[0]! + textColumn(bytes) + rest.trim().at(-1)!
    : textColumn(bytes);
  return text.padEnd(previous.end + Math.max(2, indent)) + column;
}
