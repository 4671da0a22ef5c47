// The edits that the grid asks for. Its host works them out against the bytes as they are by then,
// since the grid's own copy lags behind fast typing.
import { checkByte, CODEWORD_BYTES, correctedAt } from '../../../server/src/hardware/ecc';
import type { ByteRange } from '../../../server/src/hardware/imageLayout';
import { WORD_BYTES, wordFromBytes } from '../../../server/src/hardware/word';

export type ByteEdit =
  | {
      type: 'write';
      offset: number;
      bytes: number[];
      /** Where ECC words count from. If it is given, each changed word gets its right check byte. */
      wordOrigin?: number;
    }
  /** Corrects the ECC words at these addresses, which are in order. */
  | { type: 'correct'; words: number[] };

/** The bytes that an edit reads and may change, in a memory of `size` bytes. */
export function spanOf(edit: ByteEdit, size: number): ByteRange {
  if (edit.type === 'correct') {
    return { start: edit.words[0] ?? 0, end: (edit.words.at(-1) ?? 0) + CODEWORD_BYTES };
  }
  const { offset, bytes, wordOrigin } = edit;
  if (wordOrigin === undefined) return { start: offset, end: offset + bytes.length };
  const start = offset - ((offset - wordOrigin) % CODEWORD_BYTES);
  const words = Math.ceil((offset + bytes.length - start) / CODEWORD_BYTES);
  return { start, end: Math.min(size, start + words * CODEWORD_BYTES) };
}

/** What the edit makes of `before`, which is its span and starts at `start`. */
export function editedSpan(edit: ByteEdit, before: Uint8Array, start: number): Uint8Array {
  const after = Uint8Array.from(before);
  if (edit.type === 'correct') {
    for (const word of edit.words) after.set(correctedAt(before, word - start), word - start);
    return after;
  }
  const [from, to] = [edit.offset - start, edit.offset - start + edit.bytes.length];
  // An edit of a check byte alone is meant as it is.
  const wordCount = edit.wordOrigin === undefined ? 0 : Math.floor(before.length / CODEWORD_BYTES);
  const words = Array.from({ length: wordCount }, (_, i) => i * CODEWORD_BYTES).filter(
    (word) => from < word + WORD_BYTES && to > word,
  );
  // A bad bit elsewhere in the word is corrected first, or the new check byte would vouch for it.
  for (const word of words) after.set(correctedAt(before, word), word);
  after.set(edit.bytes, from);
  for (const word of words) after[word + WORD_BYTES] = checkByte(wordFromBytes(after, word));
  return after;
}
