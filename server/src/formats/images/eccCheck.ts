// Checks the ECC words of an image. A word is eight data bytes and their check byte.
import { CODEWORD_BYTES, hasCheckBytes, isErasedAt, verifyAt } from '../../hardware/ecc';
import type { ByteRange } from '../../hardware/imageLayout';

export interface EccReport {
  /** What was checked. The words of each range count from its start. */
  readonly ranges: readonly ByteRange[];
  /** How many words were checked. Erased ones are not. */
  readonly words: number;
  /** The addresses of the words with one bad bit, in order. */
  readonly correctable: readonly number[];
  readonly uncorrectable: readonly number[];
}

export function checkWords(bytes: Uint8Array, wanted: readonly ByteRange[]): EccReport {
  const ranges = wanted.map(({ start, end }) => ({ start, end: Math.min(end, bytes.length) }));
  const [correctable, uncorrectable]: [number[], number[]] = [[], []];
  let words = 0;
  for (const { start, end } of ranges) {
    for (let at = start; at + CODEWORD_BYTES <= end; at += CODEWORD_BYTES) {
      if (isErasedAt(bytes, at)) continue;
      words++;
      const { kind } = verifyAt(bytes, at);
      if (kind === 'corrected') correctable.push(at);
      else if (kind === 'uncorrectable') uncorrectable.push(at);
    }
  }
  return { ranges, words, correctable, uncorrectable };
}

/** How many words on each side of a word tell whether it lies in data with check bytes. */
const NEIGHBOURS = 8;
const MOST_BAD_NEIGHBOURS = 2;

/**
 * The correctable words that are safe to correct. In data that has no check bytes, about one word in
 * four looks correctable by chance, and to correct it would damage the data.
 */
export function safelyCorrectable(bytes: Uint8Array, report: EccReport): number[] {
  const uncorrectable = new Set(report.uncorrectable);
  return report.correctable.filter((word) => {
    const liesInBareData = (start: number): boolean => {
      const end = start + NEIGHBOURS * CODEWORD_BYTES;
      let bad = 0;
      for (let at = start; at < end; at += CODEWORD_BYTES) if (uncorrectable.has(at)) bad++;
      const first = start < 0 ? word % CODEWORD_BYTES : start;
      return bad > MOST_BAD_NEIGHBOURS && !hasCheckBytes(bytes.subarray(first, end));
    };
    const [before, after] = [word - NEIGHBOURS * CODEWORD_BYTES, word + CODEWORD_BYTES];
    return !liesInBareData(before) && !liesInBareData(after);
  });
}
