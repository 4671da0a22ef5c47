// What Intel HEX and S-record have in common: a record a line, in hex, with a length and a checksum.
import { counted, hex, hexDigits } from '../../hardware/notation';
import { FormatError } from '../formatError';
import { numberedLines } from '../text';
import type { DataRecord, LineEdit, PlacedBytes, TextImage } from './textImage';

export interface RecordLine {
  /** What stands before the bytes, in capitals: `:` or `S1`. */
  readonly mark: string;
  /** Those between the length and the checksum. */
  readonly bytes: Uint8Array;
  readonly line: number;
}

export interface RecordFormat {
  readonly format: 'ihex' | 'srec';
  /** With its article. */
  readonly recordName: string;
  /** Matches a record, as its mark and its digits. */
  readonly shape: RegExp;
  /** The bytes of a record that its length does not count. */
  readonly uncounted: number;
  /** What all the bytes of a record add up to. */
  readonly sum: number;
  interpret(records: Iterable<RecordLine>): Iterable<DataRecord>;
  additions(records: readonly RecordLine[], pieces: readonly PlacedBytes[]): LineEdit[];
}

export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 0x100 + byte, 0);
}

/** The byte that must follow these. */
function checksum(bytes: Uint8Array, format: RecordFormat): number {
  return bytes.reduce((rest, byte) => rest - byte, format.sum) & 0xff;
}

/** A record's line, with the length before `content` and the checksum after it. */
export function recordText(format: RecordFormat, mark: string, content: readonly number[]): string {
  const bytes = Uint8Array.from([content.length + 2 - format.uncounted, ...content]);
  return mark + [...bytes, checksum(bytes, format)].map((byte) => hexDigits(byte, 2)).join('');
}

export function readRecords(text: string, format: RecordFormat): TextImage {
  return {
    format: format.format,
    warnings: [],
    records: () => format.interpret(recordLines(text, format)),
    additions: (pieces) => format.additions([...recordLines(text, format)], pieces),
  };
}

export const BLANK_OR_COMMENT = /^(\cZ*$|[;#]|\/\/)/;

function* recordLines(text: string, format: RecordFormat): Generator<RecordLine> {
  for (const [untrimmed, line] of numberedLines(text)) {
    const content = untrimmed.trim();
    if (BLANK_OR_COMMENT.test(content)) continue;
    const [, mark, digits] = format.shape.exec(content) ?? [];
    if (!mark || !digits) throw new FormatError(`This line is not ${format.recordName}.`, line);
    yield { mark: mark.toUpperCase(), bytes: verified(digits, format, line), line };
  }
}

function verified(digits: string, format: RecordFormat, line: number): Uint8Array {
  const byteAt = (i: number): number => parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  const length = byteAt(0) + format.uncounted;
  if (digits.length !== 2 * length) {
    throw new FormatError(
      `This record has ${counted(digits.length, 'hex digit')}, but its length byte calls for ${2 * length}.`,
      line,
    );
  }
  const bytes = Uint8Array.from({ length: length - 1 }, (_, i) => byteAt(i));
  const [stored, right] = [byteAt(length - 1), checksum(bytes, format)];
  if (stored !== right) {
    throw new FormatError(
      `This record's checksum is ${hex(stored, 2)}, but its bytes give ${hex(right, 2)}. The file is damaged.`,
      line,
    );
  }
  return bytes.subarray(1);
}
