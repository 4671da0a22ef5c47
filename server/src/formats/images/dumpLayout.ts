// Works out how a dump is written. The same digits may be hex, octal or decimal, so each reading is
// tried, and the best is the one whose addresses and text column agree with the data.
import { SEEPROM_BYTES } from '../../hardware/seeprom';
import type { ImageWarning } from '../../protocol/imageFormat';
import { FormatError } from '../formatError';
import { candidateNotations, CHARACTER_CELLS, type CellNotation } from './dumpCells';
import type { DumpText, DumpTool } from './dumpLines';
import { inWordOrder, readDumpRow, type DumpRow, type WordOrder } from './dumpRow';

/** What the user or a pasted command says. */
export interface DumpHints {
  readonly tool?: DumpTool;
  readonly order?: WordOrder;
}

interface Reading {
  readonly notation: CellNotation;
  readonly rows: readonly DumpRow[];
  readonly radix: number;
  /** One for each row. */
  readonly addresses: readonly number[];
}

export interface DumpLayout extends Reading {
  readonly tool: DumpTool | undefined;
  readonly order: WordOrder;
  readonly warnings: readonly ImageWarning[];
}

const WORD_SIZES = [2, 4, 8];
const RADIX_NAMES: Readonly<Record<number, string>> = { 8: 'octal', 10: 'decimal', 16: 'hex' };

/** How many bytes at a row's end may be padding, which the length on the last line takes off. */
export function paddingOf(notation: CellNotation, row: DumpRow): number {
  return (notation === CHARACTER_CELLS ? row.written.length : notation.size) - 1;
}

export function layoutOf(dump: DumpText, hints: DumpHints): DumpLayout {
  const readings = readingsOf(dump, hints.tool);
  const faults = readings.map(faultsOf);
  const [best, ...rivals] = readings.filter((_, i) => faults[i] === Math.min(...faults)) as [
    Reading,
    ...Reading[],
  ];
  const tool = hints.tool ?? likelyTool(dump, best);
  const warnings = rivalWarnings(best, rivals, hints);

  const misfit = best.rows.find(({ textFits }) => textFits?.length === 0);
  if (misfit) {
    const message = 'The text column does not match the numbers here. The numbers were used.';
    warnings.push({ message, line: misfit.source.line });
  }
  const shown = best.rows.find(({ textFits }) => textFits?.length === 1)?.textFits?.[0];
  const order = hints.order ?? shown ?? likelyOrder(best, tool);
  if (!hints.order && !shown && isOrderInDoubt(best, tool, hints)) {
    const [first] = best.rows;
    warnings.push({
      line: first!.source.line,
      message: `The byte order is unclear: this dump has ${8 * best.notation.size}-bit words, and does not say which byte of each comes first. They were read as ${order === 'le' ? 'little-endian, as x86 and ARM machines write them' : 'big-endian, from left to right'}.`,
      formats: [`${tool ?? 'od'}-le`, `${tool ?? 'od'}-be`],
    });
  }
  return { ...best, tool, order, warnings };
}

/** The likeliest come first. If there is none, it throws the error of the one that got furthest. */
function readingsOf(dump: DumpText, tool: DumpTool | undefined): Reading[] {
  const readings: Reading[] = [];
  let furthest: FormatError | undefined;
  for (const notation of candidateNotations(dump)) {
    try {
      const rows = dump.rows.map((source, i) => {
        const mayBeSpaces = notation === CHARACTER_CELLS && i < dump.rows.length - 1;
        if (source.body.trim() === '' && !mayBeSpaces) return { source, written: new Uint8Array() };
        return readDumpRow(source, notation);
      });
      for (const radix of radixesOf(dump, notation, tool)) {
        readings.push({ notation, rows, radix, addresses: addressesOf(rows, radix) });
      }
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!furthest || error.line! >= furthest.line!) furthest = error;
    }
  }
  if (readings.length > 0) return readings;
  throw (
    furthest ??
    new FormatError('This is no form of xxd, hexdump or od that can be read.', dump.rows[0]!.line)
  );
}

/** Only addresses of seven digits are ever octal: those are `od`'s default, and `hexdump`'s hex. */
function radixesOf(dump: DumpText, notation: CellNotation, tool: DumpTool | undefined): number[] {
  const { label, address } = dump.rows[0]!;
  const mayBeOctal = address.length === 7 && !label.endsWith(':') && tool !== 'hexdump';
  const isHexWords = notation.name === 'hex' && notation.size === 2;
  let radixes = [16, 10];
  if (mayBeOctal) radixes = tool === 'od' ? [8, 10, 16] : isHexWords ? [16, 8, 10] : [8, 16, 10];
  const foreign: Readonly<Record<number, RegExp>> = { 8: /[^0-7]/, 10: /\D/ };
  return radixes.filter((radix) => !dump.rows.some((row) => foreign[radix]?.test(row.address)));
}

function addressesOf(rows: readonly DumpRow[], radix: number): number[] {
  let next = 0;
  return rows.map(({ source, written }) => {
    const address = source.address === '' ? next : parseInt(source.address, radix);
    next = address + written.length;
    return address;
  });
}

function faultsOf({ notation, rows, addresses }: Reading): number {
  let faults = addresses.at(-1)! > SEEPROM_BYTES ? 0.5 : 0;
  for (const [i, row] of rows.entries()) {
    if (row.textFits?.length === 0) faults++;
    const { length } = row.written;
    const next = rows[i + 1];
    if (!next || length === 0) continue;
    const step = addresses[i + 1]! - addresses[i]!;
    const padding = next.written.length === 0 ? paddingOf(notation, row) : 0;
    const fits = row.source.starLine
      ? step > length && step % length === 0
      : step <= length && step >= length - padding;
    if (!fits) faults++;
  }
  return faults;
}

function likelyTool(
  { hasAddresses }: DumpText,
  { rows, radix, notation }: Reading,
): DumpTool | undefined {
  const { label, address } = rows[0]!.source;
  if (!hasAddresses) return notation.name === 'hex' ? undefined : 'od';
  if (label.endsWith(':')) return 'xxd';
  return radix === 16 && address.length > 6 ? 'hexdump' : 'od';
}

function rivalWarnings(
  best: Reading,
  rivals: readonly Reading[],
  hints: DumpHints,
): ImageWarning[] {
  const warnings: ImageWarning[] = [];
  const { source, written } = best.rows[0]!;
  const otherBytes = rivals.find(({ rows }) =>
    written.some((byte, i) => byte !== rows[0]!.written[i]),
  );
  if (otherBytes) {
    const message = `This dump was read as ${best.notation.name}, but could also be ${otherBytes.notation.name}. A dump in hex leaves no doubt.`;
    warnings.push({ message, line: source.line });
  }
  const otherEnd = rivals.find(
    ({ addresses, radix }) =>
      addresses.at(-1) !== best.addresses.at(-1) && (radix === 8 || best.radix === 8),
  );
  if (otherEnd && !hints.tool) {
    warnings.push({
      message: `The addresses were read as ${RADIX_NAMES[best.radix]!}, but could also be ${RADIX_NAMES[otherEnd.radix]!}. Those of hexdump are hex, and those of od are octal.`,
      line: best.rows.at(-1)!.source.line,
      formats: ['hexdump', 'od'],
    });
  }
  return warnings;
}

/** `hexdump` and `od` use their machine's order, and fill an odd last word with zeros. */
function likelyOrder(reading: Reading, tool: DumpTool | undefined): WordOrder {
  const { rows, addresses, notation } = reading;
  // With no addresses, hexdump was given a format string, which nearly always prints single bytes.
  const isOwnFormat = tool === 'hexdump' && rows[0]!.source.label === '';
  if (!tool || tool === 'xxd' || isOwnFormat || !WORD_SIZES.includes(notation.size)) return 'be';
  const last = rows.at(-2);
  if (!last || rows.at(-1)!.written.length > 0) return 'le';
  const length = addresses.at(-1)! - addresses.at(-2)!;
  const { written } = last;
  const isPaddedAtEnd =
    length < written.length && written.subarray(length).every((byte) => byte === 0);
  return isPaddedAtEnd && written[length - 1] !== 0 ? 'be' : 'le';
}

function isOrderInDoubt(
  { notation: { size }, rows }: Reading,
  tool: DumpTool | undefined,
  hints: DumpHints,
): boolean {
  // xxd writes from left to right unless it is given `-e`, whose groups have four or eight bytes.
  if (!WORD_SIZES.includes(size) || hints.tool === 'xxd' || (tool === 'xxd' && size === 2))
    return false;
  if (tool === undefined && rows.every(({ written }) => written.length <= size)) return false;
  return rows.some(({ written }) =>
    inWordOrder(written, size, 'le').some((byte, i) => byte !== written[i]),
  );
}
