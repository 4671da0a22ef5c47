// What Intel HEX and S-record have in common: a record a line, in hex, with a length and a checksum.
import { counted, hex } from '../hardware/notation';
import { FormatError } from './formatError';
import { numberedLines } from './text';

export interface RecordLine {
  /** What stands before the bytes, in capitals: `:` or `S1`. */
  readonly mark: string;
  /** Those between the length and the checksum. */
  readonly bytes: Uint8Array;
  readonly line: number;
}

export interface DataRecord {
  readonly address: number;
  readonly data: Uint8Array;
  readonly line: number;
}

export interface RecordFormat {
  /** With its article. */
  readonly recordName: string;
  /** Matches a record, as its mark and its digits. */
  readonly shape: RegExp;
  /** The bytes of a record that its length does not count. */
  readonly uncounted: number;
  /** What all the bytes of a record add up to. */
  readonly sum: number;
  interpret(records: Iterable<RecordLine>): Iterable<DataRecord>;
}

export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 0x100 + byte, 0);
}

/** The byte that must follow these. */
export function checksum(bytes: Uint8Array, format: RecordFormat): number {
  return bytes.reduce((rest, byte) => rest - byte, format.sum) & 0xff;
}

export function dataRecords(text: string, format: RecordFormat): Iterable<DataRecord> {
  return format.interpret(recordLines(text, format));
}

const BLANK_OR_COMMENT = /^(\cZ*$|[;#]|\/\/)/;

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
