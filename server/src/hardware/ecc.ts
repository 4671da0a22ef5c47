// The (72, 64) code that protects SEEPROM words: it corrects one bad bit and detects two.
import { WORD_BYTES, wordOf, type Word } from './word';

/** Eight data bytes and their check byte. */
export const CODEWORD_BYTES = WORD_BYTES + 1;

/** Each check bit, from 0x80 down, is the parity of the word under one of these. */
const MASKS: readonly Word[] = [
  0xff0000e8423c0f99n,
  0x99ff0000e8423c0fn,
  0x0f99ff0000e8423cn,
  0x3c0f99ff0000e842n,
  0x423c0f99ff0000e8n,
  0xe8423c0f99ff0000n,
  0x00e8423c0f99ff00n,
  0x0000e8423c0f99ffn,
].map(wordOf);

function parity(value: number): number {
  let folded = value ^ (value >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return (0x6996 >>> (folded & 0xf)) & 1;
}

export function checkByte(word: Word): number {
  let check = 0;
  for (const mask of MASKS) {
    check = (check << 1) | parity((word.hi & mask.hi) ^ (word.lo & mask.lo));
  }
  return check;
}

function flipped(word: Word, bit: number): Word {
  const mask = 0x8000_0000 >>> (bit % 32);
  return bit < 32 ? { hi: word.hi ^ mask, lo: word.lo } : { hi: word.hi, lo: word.lo ^ mask };
}

const DATA_BITS = 8 * WORD_BYTES;

const BAD_BIT_BY_SYNDROME = new Map(
  Array.from({ length: 8 * CODEWORD_BYTES }, (_, bit) => [
    bit < DATA_BITS ? checkByte(flipped({ hi: 0, lo: 0 }, bit)) : 0x80 >>> (bit - DATA_BITS),
    bit,
  ]),
);

export type EccVerdict =
  | { readonly kind: 'clean' | 'uncorrectable' }
  /** `bit` counts from the top of the word; 64 to 71 are in the check byte. */
  | { readonly kind: 'corrected'; readonly bit: number; readonly word: Word };

export function verify(word: Word, stored: number): EccVerdict {
  const syndrome = checkByte(word) ^ stored;
  if (syndrome === 0) return { kind: 'clean' };
  const bit = BAD_BIT_BY_SYNDROME.get(syndrome);
  if (bit === undefined) return { kind: 'uncorrectable' };
  return { kind: 'corrected', bit, word: bit < DATA_BITS ? flipped(word, bit) : word };
}
