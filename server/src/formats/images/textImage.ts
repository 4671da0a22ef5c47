// What every text format is read into: records of bytes that remember their lines. So an edit
// rewrites only those lines, and the file keeps its style, its comments and its other records.
import { hex } from '../../hardware/notation';
import { ERASED } from '../../hardware/seeprom';
import { FormatError } from '../formatError';
import { editableText } from '../text';
import {
  LARGEST_IMAGE_BYTES,
  type ImageFormat,
  type ImageWarning,
} from '../../protocol/imageFormat';

export interface PlacedBytes {
  readonly address: number;
  readonly data: Uint8Array;
}

export interface DataRecord extends PlacedBytes {
  readonly line: number;
  /** Its last line, if it has several. */
  readonly lastLine?: number;
  /** The start of the 64 KiB within which its addresses wrap round. */
  readonly segment?: number;
  /** The lines that give other data of the same length. */
  rewritten(data: Uint8Array): string[];
}

/** Puts `text` in the place of `count` lines, from the 1-based `line` on. */
export interface LineEdit {
  readonly line: number;
  readonly count: number;
  readonly text: readonly string[];
}

export interface TextImage {
  readonly format: ImageFormat;
  readonly warnings: readonly ImageWarning[];
  /** Throws a `FormatError` when it comes to a bad one. */
  records(): Iterable<DataRecord>;
  /** Adds bytes for which the file has no record. They are in the order of their addresses. */
  additions(pieces: readonly PlacedBytes[]): LineEdit[];
}

const SEGMENT_BYTES = 0x10000;
const ADDED_RECORD_BYTES = 16;

function addressIn({ address, segment }: DataRecord, index: number): number {
  if (segment === undefined) return address + index;
  return segment + ((address - segment + index) % SEGMENT_BYTES);
}

/** The limit on an image's size, as the middle of a sentence. */
export function roomText(size: number): string {
  return size === LARGEST_IMAGE_BYTES
    ? `an image may have at most ${size}`
    : `the device holds only ${size}`;
}

export function pastTheEnd(address: number, size: number, line: number): FormatError {
  return new FormatError(
    `This record has data at ${hex(address)}, but ${roomText(size)} bytes, up to ${hex(size - 1)}.`,
    line,
  );
}

/** The bytes up to the highest address that the file gives. Gaps are erased. */
export function bytesOfTextImage(image: TextImage, size: number): Uint8Array {
  const bytes = new Uint8Array(size).fill(ERASED);
  const setOnLine = new Uint32Array(size);
  let length = 0;
  for (const record of image.records()) {
    const { data, line } = record;
    for (let i = 0; i < data.length; i++) {
      const at = addressIn(record, i);
      if (at >= size) throw pastTheEnd(at, size, line);
      if (setOnLine[at] !== 0 && bytes[at] !== data[i]) {
        throw new FormatError(
          `This record and line ${setOnLine[at]!} give different bytes for ${hex(at)}.`,
          line,
        );
      }
      bytes[at] = data[i]!;
      setOnLine[at] = line;
      length = Math.max(length, at + 1);
    }
  }
  return bytes.slice(0, length);
}

/** The file that `image` was read from, changed to give `bytes`, in its own encoding. */
export function withBytes(file: Uint8Array, image: TextImage, bytes: Uint8Array): Uint8Array {
  const edits: LineEdit[] = [];
  const uncovered = Uint8Array.from(bytes);
  for (const record of image.records()) {
    const { line, lastLine = line } = record;
    const data = record.data.map((_, i) => bytes[addressIn(record, i)]!);
    data.forEach((_, i) => (uncovered[addressIn(record, i)] = ERASED));
    if (data.some((byte, i) => byte !== record.data[i])) {
      edits.push({ line, count: lastLine - line + 1, text: record.rewritten(data) });
    }
  }
  const added = piecesWithData(uncovered);
  const editable = editableText(file);
  return editable.encode(
    edited(editable.text, added.length > 0 ? image.additions(added).concat(edits) : edits),
  );
}

/** The runs of bytes that are not erased, cut at each multiple of 16. */
function piecesWithData(bytes: Uint8Array): PlacedBytes[] {
  const pieces: PlacedBytes[] = [];
  for (let address = 0; address < bytes.length; address++) {
    if (bytes[address] === ERASED) continue;
    let end = address + 1;
    while (end % ADDED_RECORD_BYTES !== 0 && (bytes[end] ?? ERASED) !== ERASED) end++;
    pieces.push({ address, data: bytes.subarray(address, end) });
    address = end - 1;
  }
  return pieces;
}

function edited(text: string, edits: readonly LineEdit[]): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const isOpenEnded = !/[\r\n]$/.test(text);
  const lines: string[] =
    (isOpenEnded ? text + lineEnd : text).match(/[^\r\n]*(?:\r\n?|\n)/g) ?? [];
  const inserted = new Map<number, string>();
  for (const { line, count, text: added } of edits) {
    lines.fill('', line - 1, line - 1 + count);
    inserted.set(line, (inserted.get(line) ?? '') + added.map((one) => one + lineEnd).join(''));
  }
  const result = [...lines, ''].map((line, i) => (inserted.get(i + 1) ?? '') + line).join('');
  return isOpenEnded ? result.slice(0, -lineEnd.length) : result;
}
