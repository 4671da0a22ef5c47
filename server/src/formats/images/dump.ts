// The listings of `xxd`, `hexdump` and `od`, and plain hex with no addresses.
import { hex } from '../../hardware/notation';
import { ERASED } from '../../hardware/seeprom';
import type { ImageFormat, ImageWarning } from '../../protocol/imageFormat';
import { FormatError } from '../formatError';
import { lowerHex } from './dumpCells';
import { layoutOf, paddingOf, type DumpHints, type DumpLayout } from './dumpLayout';
import { strayLineWarnings, type DumpText, type DumpTool } from './dumpLines';
import { inWordOrder, textColumn, writeDumpRow, type DumpRow, type WordOrder } from './dumpRow';
import {
  pastTheEnd,
  type DataRecord,
  type LineEdit,
  type PlacedBytes,
  type TextImage,
} from './textImage';

/** Dumps may overlap where they agree, but a few `*` lines must not cost unbounded time. */
const MOST_PASSES = 8;

/** `format` is the one that the user named, if any. `size` bounds what a `*` may stand for. */
export function readDump(dump: DumpText, format: ImageFormat | undefined, size: number): TextImage {
  const strays = strayLineWarnings(dump);
  const layout = layoutOf(dump, hintsOf(dump, format));
  const warnings = [...strays, ...layout.warnings];
  const records: DataRecord[] = [];
  let total = 0;
  for (const [index, row] of layout.rows.entries()) {
    if (row.written.length === 0) continue;
    const address = layout.addresses[index]!;
    const length = lengthOfRow(layout, index, warnings);
    if (address + length > size) throw pastTheEnd(Math.max(address, size), size, row.source.line);
    if ((total += length) > MOST_PASSES * size) {
      throw new FormatError(
        'The rows of this dump cover the same addresses again and again.',
        row.source.line,
      );
    }
    records.push(recordOf(layout, row, address, length));
  }
  return {
    format: (dump.hasAddresses || layout.tool === 'od' ? layout.tool : undefined) ?? 'plain',
    warnings: warnings.slice(0, 10),
    records: () => records,
    additions: (pieces) => additions(layout, pieces),
  };
}

function hintsOf({ command }: DumpText, format: ImageFormat | undefined): DumpHints {
  if (format === 'plain') return { order: 'be' };
  const [tool = command?.tool, order] = (format?.split('-') ?? []) as [DumpTool?, WordOrder?];
  const flag = /\s(-e|--endian[= ]little)\b|\s--endian[= ]big\b/.exec(command?.text ?? '');
  // To hexdump, `-e` is a format string.
  if (order || !flag || tool === 'hexdump') return { tool, order };
  return { tool, order: flag[1] ? 'le' : 'be' };
}

/** How many bytes a row stands for: more than it shows before a `*`, and fewer if it is padded. */
function lengthOfRow(layout: DumpLayout, index: number, warnings: ImageWarning[]): number {
  const { rows, addresses, notation } = layout;
  const row = rows[index]!;
  const next = rows[index + 1];
  const { starLine, label } = row.source;
  const shown = row.written.length;
  if (starLine && label === '') {
    throw new FormatError(
      'With no addresses, nothing says how many rows this `*` stands for. Make the dump again with `-v`.',
      starLine,
    );
  }
  if (!next) {
    const message =
      'The dump ends with `*`, so it is cut short. The repeated rows were left erased.';
    if (starLine) warnings.push({ message, line: starLine });
    return shown;
  }
  const step = addresses[index + 1]! - addresses[index]!;
  const isLength = next.written.length === 0;
  if (starLine) {
    if (step >= shown && (step % shown === 0 || isLength)) return step;
    throw new FormatError(
      'This address is not a whole number of rows after the one above the `*`.',
      next.source.line,
    );
  }
  if (step > shown) {
    const [first, last] = [addresses[index]! + shown, addresses[index + 1]! - 1];
    const message = `The dump has no bytes for ${hex(first)} to ${hex(last)}, so rows may be lost. Those bytes were left erased.`;
    warnings.push({ message, line: next.source.line });
  } else if (isLength && step >= shown - paddingOf(notation, row)) {
    return step;
  } else if (step < shown && (isLength || step > 0)) {
    throw new FormatError(
      `The row above has ${shown} bytes, which does not fit this line's address.`,
      next.source.line,
    );
  }
  return shown;
}

function labelled({ radix }: DumpLayout, { source }: DumpRow, address: number): string {
  const digits = address.toString(radix).padStart(source.address.length, '0');
  return source.label.replace(/[\da-f]+(?=:?$)/i, (old) =>
    parseInt(old, radix) === address ? old : digits,
  );
}

function recordOf(layout: DumpLayout, row: DumpRow, address: number, length: number): DataRecord {
  const { notation, order } = layout;
  const { line, starLine, echoLine } = row.source;
  const shown = inWordOrder(row.written, notation.size, order);
  const data =
    length <= shown.length
      ? shown.subarray(0, length)
      : new Uint8Array(length).map((_, i) => shown[i % shown.length]!);

  const rewritten = (other: Uint8Array): string[] => {
    const lines: string[] = [];
    let previous: string | undefined;
    for (let at = 0; at < other.length; at += shown.length) {
      const bytes = shown.map((padding, i) => other[at + i] ?? padding);
      const body = writeDumpRow(row, notation, order, bytes);
      // `xxd -r` takes a `*` for zeros, whatever the row above it holds.
      const mayFold = layout.tool !== 'xxd' || bytes.every((byte) => byte === 0);
      if (body !== previous || !mayFold) lines.push(labelled(layout, row, address + at) + body);
      else if (lines.at(-1) !== '*') lines.push('*');
      previous = body;
    }
    return lines;
  };
  return { address, data, line, lastLine: starLine ?? echoLine, rewritten };
}

/** A gap that gains data is written out in full, in the style of the longest row. */
function additions(layout: DumpLayout, pieces: readonly PlacedBytes[]): LineEdit[] {
  const { rows, addresses, notation, order } = layout;
  const model = rows.reduce((a, b) => (b.written.length > a.written.length ? b : a));
  return rows.flatMap((row, index) => {
    const above = rows[index - 1];
    const start = above ? addresses[index - 1]! + above.written.length : 0;
    const end = addresses[index]!;
    if (end <= start || above?.source.starLine) return [];
    const inside = pieces.filter(({ address }) => address >= start && address < end);
    if (inside.length === 0) return [];
    const bytes = new Uint8Array(end - start).fill(ERASED);
    for (const { address, data } of inside)
      bytes.set(data.subarray(0, end - address), address - start);
    const text: string[] = [];
    for (let at = 0; at < bytes.length; at += model.written.length) {
      const part = bytes.subarray(at, at + model.written.length);
      text.push(labelled(layout, model, start + at) + writeDumpRow(model, notation, order, part));
    }
    return [{ line: row.source.line, count: 0, text }];
  });
}

const ROW_BYTES = 16;

/** The rows of `xxd`, `hexdump -C -v`, `od -A x -t x1z -v` and `xxd -p -c 16`. */
const ROW_STYLES = {
  xxd: (at, digits, text) => `${at}: ${digits.replace(/.{4}/g, '$& ').padEnd(40)} ${text}`,
  hexdump: (at, digits, text) =>
    `${at}  ${digits
      .replace(/../g, '$& ')
      .replace(/^.{24}/, '$& ')
      .padEnd(50)}|${text}|`,
  od: (at, digits, text) => `${at.slice(2)} ${digits.replace(/../g, '$& ').padEnd(49)}>${text}<`,
  plain: (_at, digits) => digits,
} satisfies Record<string, (at: string, digits: string, text: string) => string>;

export function encodeDump(bytes: Uint8Array, style: keyof typeof ROW_STYLES): string {
  const label = (address: number): string => address.toString(16).padStart(8, '0');
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    const row = bytes.subarray(at, at + ROW_BYTES);
    lines.push(ROW_STYLES[style](label(at), lowerHex(row), textColumn(row)));
  }
  if (style === 'hexdump' || style === 'od')
    lines.push(label(bytes.length).slice(style === 'od' ? 2 : 0));
  return `${lines.join('\n')}\n`;
}
