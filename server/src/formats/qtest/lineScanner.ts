import type { Word } from '../../hardware/word';

const SPACE = 0x20;
const ZERO_DIGIT = 0x30;
const LOWER_X = 0x78;
const LOWER_CASE = 0x20;
const HALF = 2 ** 32;

/** By character. What is not a digit is worth more than any radix allows. */
const DIGIT_VALUES = Uint8Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? 0xff : value;
});

/** Reads the words of a line where they lie, since a string for each would take most of the time. */
export class LineScanner {
  private bytes: Uint8Array = new Uint8Array();
  private at = 0;
  private end = 0;

  start(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
  }

  atEnd(): boolean {
    while (this.at < this.end && this.bytes[this.at]! <= SPACE) this.at++;
    return this.at === this.end;
  }

  /** Takes the next word if it is this one. */
  take(word: string): boolean {
    if (this.atEnd() || this.at + word.length > this.end) return false;
    for (let i = 0; i < word.length; i++) {
      if (this.bytes[this.at + i] !== word.charCodeAt(i)) return false;
    }
    if (!this.endsWord(this.at + word.length)) return false;
    this.at += word.length;
    return true;
  }

  /** Takes a number of up to 64 bits, written as in C: `0x2A`, `42` or `052`. */
  number(): Word | undefined {
    if (this.atEnd()) return undefined;
    const { bytes } = this;
    let { at } = this;
    let radix = bytes[at] === ZERO_DIGIT ? 8 : 10;
    if (radix === 8 && !this.endsWord(at + 2) && (bytes[at + 1]! | LOWER_CASE) === LOWER_X) {
      radix = 16;
      at += 2;
    }
    let hi = 0;
    let lo = 0;
    for (; !this.endsWord(at); at++) {
      const digit = DIGIT_VALUES[bytes[at]!]!;
      const sum = lo * radix + digit;
      lo = sum >>> 0;
      hi = hi * radix + (sum - lo) / HALF;
      if (digit >= radix || hi >= HALF) return undefined;
    }
    this.at = at;
    return { hi: hi | 0, lo: lo | 0 };
  }

  /** Takes a number that need not be exact above 53 bits. */
  quantity(): number | undefined {
    const word = this.number();
    return word && (word.hi >>> 0) * HALF + (word.lo >>> 0);
  }

  private endsWord(at: number): boolean {
    return at >= this.end || this.bytes[at]! <= SPACE;
  }
}
