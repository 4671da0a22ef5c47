// The ways in which `xxd`, `hexdump` and `od` write a byte or a word, and how to tell which a dump uses.
import { isPrintable } from '../../hardware/ascii';
import type { DumpText } from './dumpLines';

export interface CellNotation {
  /** In the plural, for messages. */
  readonly name: string;
  /** The bytes in a whole cell. */
  readonly size: number;
  /** Sticky. It matches a cell with the space before it, and captures the cell's value. */
  readonly pattern: RegExp;
  /** The most significant byte comes first. Undefined if the value is too large. */
  read(value: string): number[] | undefined;
  /** The cell that `pattern` matched as `old`, with other bytes. */
  write(bytes: Uint8Array, old: string): string;
}

/** The last cell of a row may be shorter. With `anyWidth`, so may the others, or longer. */
function hexCells(size: number, anyWidth = false): CellNotation {
  const value = anyWidth ? '[\\da-f]+' : `[\\da-f]{2,${2 * size}}`;
  return {
    name: 'hex',
    size,
    pattern: new RegExp(`[\\s,{]*(?:0x)?(${value})(?![^\\s,};])`, 'iy'),
    read(digits): number[] | undefined {
      if (digits.length % 2 !== 0) return undefined;
      const bytes: number[] = [];
      for (let i = 0; i < digits.length; i += 2) bytes.push(parseInt(digits.slice(i, i + 2), 16));
      return bytes;
    },
    write(bytes, old): string {
      const digits = lowerHex(bytes);
      return /^[\s,{]*(?:0x)?/i.exec(old)![0] + (/[A-F]/.test(old) ? digits.toUpperCase() : digits);
    },
  };
}

export function lowerHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** `width` is given where the tool pads with zeros. */
function numberCells(name: string, size: number, radix: number, width?: number): CellNotation {
  const digit = `[0-${radix - 1}]`;
  return {
    name,
    size,
    pattern: new RegExp(`\\s+(${width ? `${digit}{${width}}` : `0|[1-9]${digit}*`})(?!\\S)`, 'y'),
    read(digits): number[] | undefined {
      const value = parseInt(digits, radix);
      return value < 0x100 ** size ? [value >> 8, value & 0xff].slice(-size) : undefined;
    },
    write(bytes, old): string {
      const value = bytes.reduce((high, byte) => high * 0x100 + byte, 0);
      return ` ${value.toString(radix).padStart(width ?? 0, '0')}`.padStart(old.length);
    },
  };
}

const ESCAPES = '0......abtnvfr';
const CHARACTER_COLUMNS = 4;
/** A space is a blank cell, so an editor may have trimmed the end of a row. */
export const CHARACTER_ROW_COLUMNS = 16 * CHARACTER_COLUMNS;

export const CHARACTER_CELLS: CellNotation = {
  name: 'characters',
  size: 1,
  pattern: /( {3}[ -~]| {2}\\[0abtnvfr]| [0-3][0-7]{2})/y,
  read(cell): number[] {
    if (cell[1] !== ' ') return [parseInt(cell, 8)];
    return [cell[2] === ' ' ? cell.charCodeAt(3) : ESCAPES.indexOf(cell[3]!)];
  },
  write([byte = 0]): string {
    const escape = ESCAPES[byte] ?? '.';
    const other = escape === '.' ? byte.toString(8).padStart(3, '0') : `\\${escape}`;
    return (isPrintable(byte) ? String.fromCharCode(byte) : other).padStart(CHARACTER_COLUMNS);
  },
};

/** Those of `od` and `hexdump` that are not hex, each with what the start of its rows looks like. */
const OTHER_CELLS: readonly (readonly [RegExp, CellNotation])[] = [
  [/^\s+\d{6}\b/, numberCells('octal words', 2, 8, 6)],
  [/^\s+\d{3}\b/, numberCells('octal bytes', 1, 8, 3)],
  [/^\s+\d{5}\b/, numberCells('decimal words', 2, 10, 5)],
  [/^(?: {3}\d| {2}\d\d| \d{3})\b/, numberCells('decimal bytes', 1, 10)],
  [/^ [ \d]{4}\d(?: [ \d]{4}\d|\s*$)/, numberCells('decimal words', 2, 10)],
  [/^(?: {3}[ -~]| {2}\\| \d{3})/, CHARACTER_CELLS],
];

const BINARY_CELLS = numberCells('binary', 1, 2, 8);

/** The notations that the dump's first row could be in, the likeliest first. */
export function candidateNotations({ rows, hasAddresses }: DumpText): CellNotation[] {
  const { label, address, body, echoLine } = rows[0]!;
  const size = Math.ceil((/^[\s,{]*(?:0x)?([\da-f]*)/i.exec(body)![1]!.length || 1) / 2);
  if (label.endsWith(':')) return size === 4 ? [hexCells(size), BINARY_CELLS] : [hexCells(size)];
  const others = OTHER_CELLS.filter(([start]) => start.test(body)).map(([, notation]) => notation);
  if (hasAddresses) {
    if (address.length > 7) return [hexCells(size)];
    // `od -t x1 -c` spaces its hex out to the width of the line below, as decimal bytes are spaced.
    if (echoLine && size === 1) return [hexCells(size), ...others];
    return [1, 2, 4, 8].includes(size) || others.length === 0
      ? [...others, hexCells(size)]
      : others;
  }
  // With no addresses to check them against, other notations count only in the layout of `od -A n`.
  const isFromOd = /^(?: [0-7]{6}){2}|^(?: [ \d]{2}\d){4}/.test(body);
  return isFromOd ? others.filter((other) => other !== CHARACTER_CELLS) : [hexCells(size, true)];
}
