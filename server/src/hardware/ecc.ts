// The (72, 64) code that protects SEEPROM words: it corrects one bad bit and detects two.
import { ERASED } from './seeprom';
import { ALL_ONES, sameWord, WORD_BYTES, wordFromBytes, wordOf, type Word } from './word';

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

/** Where a data byte lies on the chip, once every eight bytes have gained a check byte. */
export function chipAddressOf(dataAddress: number): number {
  return dataAddress + Math.floor(dataAddress / WORD_BYTES);
}

/** The bytes that this much data takes on the chip, in whole codewords. */
export function lengthWithCheckBytes(dataLength: number): number {
  return Math.ceil(dataLength / WORD_BYTES) * CODEWORD_BYTES;
}

/** Verifies the codeword that starts at `address`. */
export function verifyAt(chip: Uint8Array, address: number): EccVerdict {
  return verify(wordFromBytes(chip, address), chip[address + WORD_BYTES] ?? 0);
}

/** The codeword at `address`, with its bad bit put right if it has exactly one. */
export function correctedAt(chip: Uint8Array, address: number): Uint8Array {
  const codeword = Uint8Array.from(chip.subarray(address, address + CODEWORD_BYTES));
  const verdict = verifyAt(chip, address);
  if (verdict.kind === 'corrected') codeword[verdict.bit >> 3]! ^= 0x80 >> (verdict.bit & 7);
  return codeword;
}

/** Erased memory is no valid codeword, but it is not damage either. */
export function isErased(word: Word, check: number): boolean {
  return check === ERASED && sameWord(word, ALL_ONES);
}

/** The same test as `isErased`, for the codeword that starts at `address`. */
export function isErasedAt(chip: Uint8Array, address: number): boolean {
  for (let i = 0; i < CODEWORD_BYTES; i++) if (chip[address + i] !== ERASED) return false;
  return true;
}

/** Puts a check byte after every eight bytes. A short last word is filled with zeros. */
export function addCheckBytes(data: Uint8Array): Uint8Array {
  const chip = new Uint8Array(lengthWithCheckBytes(data.length));
  for (let from = 0, to = 0; from < data.length; from += WORD_BYTES, to += CODEWORD_BYTES) {
    chip.set(data.subarray(from, from + WORD_BYTES), to);
    chip[to + WORD_BYTES] = checkByte(wordFromBytes(data, from));
  }
  return chip;
}

/** The data of each whole codeword, corrected where that is possible, as the controller reads it. */
export function stripCheckBytes(chip: Uint8Array): Uint8Array {
  const words = Math.floor(chip.length / CODEWORD_BYTES);
  const data = new Uint8Array(words * WORD_BYTES);
  for (let word = 0; word < words; word++) {
    data.set(correctedAt(chip, word * CODEWORD_BYTES).subarray(0, WORD_BYTES), word * WORD_BYTES);
  }
  return data;
}

/**
 * Whether these bytes were written with check bytes, by a vote of their codewords. Bare data passes
 * as a codeword once in 256 times. Erased words and zeros show nothing, and do not count.
 */
export function hasCheckBytes(chip: Uint8Array): boolean {
  let lead = 0;
  for (let at = 0; at + CODEWORD_BYTES <= chip.length; at += CODEWORD_BYTES) {
    const word = wordFromBytes(chip, at);
    const isZero = word.hi === 0 && word.lo === 0;
    if (!isZero && !isErasedAt(chip, at)) lead += verifyAt(chip, at).kind === 'clean' ? 3 : -1;
  }
  return lead > 0;
}
