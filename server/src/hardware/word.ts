/**
 * A 64-bit register value. The halves are signed 32-bit integers, which V8 keeps unboxed;
 * a `bigint` would cost an allocation for every operation.
 */
export interface Word {
  readonly hi: number;
  readonly lo: number;
}

export const WORD_BYTES = 8;
export const MAX_VALUE = 0xffff_ffff_ffff_ffffn;
export const ZERO: Word = { hi: 0, lo: 0 };
export const ALL_ONES: Word = { hi: -1, lo: -1 };

// Converting through memory is several times faster than shifting a `bigint`.
const whole = BigUint64Array.of(1n);
const halves = new Int32Array(whole.buffer);
/** Which half is which depends on this machine's byte order. */
const LO = halves.indexOf(1);
const HI = 1 - LO;

export function wordOf(value: bigint): Word {
  whole[0] = value;
  return { hi: halves[HI]!, lo: halves[LO]! };
}

/** The same as `Number(value)` for an unsigned 64-bit value, and several times faster. */
export function toNumber(value: bigint): number {
  const { hi, lo } = wordOf(value);
  return hi === 0 ? lo >>> 0 : Number(value);
}

/** The word as an unsigned number, which is exact up to 2^53. */
export function numberOf({ hi, lo }: Word): number {
  return hi === 0 ? lo >>> 0 : (hi >>> 0) * 2 ** 32 + (lo >>> 0);
}

export function valueOf(word: Word): bigint {
  halves[HI] = word.hi;
  halves[LO] = word.lo;
  return whole[0]!;
}

/** Byte 0 is the most significant. */
export function byteOf(word: Word, index: number): number {
  return ((index < 4 ? word.hi : word.lo) >>> (24 - 8 * (index & 3))) & 0xff;
}

/** All eight bytes, the most significant first. */
export function bytesOfWord(word: Word): Uint8Array {
  return Uint8Array.from({ length: WORD_BYTES }, (_, index) => byteOf(word, index));
}

/** The eight bytes from `start` on, big-endian. Bytes past the end count as 0. */
export function wordFromBytes(bytes: ArrayLike<number>, start = 0): Word {
  if (start + WORD_BYTES <= bytes.length) {
    return { hi: halfAt(bytes, start), lo: halfAt(bytes, start + 4) };
  }
  let hi = 0;
  let lo = 0;
  for (let i = start; i < start + WORD_BYTES; i++) {
    hi = (hi << 8) | (lo >>> 24);
    lo = (lo << 8) | (i < bytes.length ? bytes[i]! : 0);
  }
  return { hi, lo };
}

function halfAt(bytes: ArrayLike<number>, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

/** A run of bits, in IBM numbering: bit 0 is the most significant. None crosses the two halves. */
export interface Bits {
  readonly first: number;
  readonly last: number;
  /** The bits, in place within their half. */
  readonly mask: number;
  readonly shift: number;
}

export function bits(first: number, last: number): Bits {
  const shift = 31 - (last % 32);
  return { first, last, shift, mask: (2 ** (last - first + 1) - 1) << shift };
}

export function largestValue(field: Bits): number {
  return field.mask >>> field.shift;
}

export function fieldOf(word: Word, field: Bits): number {
  return ((field.first < 32 ? word.hi : word.lo) & field.mask) >>> field.shift;
}

export function withField(word: Word, field: Bits, value: number): Word {
  const placed = (value << field.shift) & field.mask;
  return field.first < 32
    ? { hi: (word.hi & ~field.mask) | placed, lo: word.lo }
    : { hi: word.hi, lo: (word.lo & ~field.mask) | placed };
}

export function sameWord(a: Word, b: Word): boolean {
  return a.hi === b.hi && a.lo === b.lo;
}
