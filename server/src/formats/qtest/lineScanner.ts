import { wordOf, type Word } from '../../hardware/word';
import { cNumber } from '../cNumber';

const SPACE = 0x20;
const ZERO_DIGIT = 0x30;
const LOWER_X = 0x78;
const LOWER_CASE = 0x20;
const HALF = 2 ** 32;

/** By character. What is not a digit has -1. */
const HEX_VALUES = Int8Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? -1 : value;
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
    const { bytes, at, end } = this;
    const isHex = bytes[at] === ZERO_DIGIT && (bytes[at + 1]! | LOWER_CASE) === LOWER_X;
    if (!isHex || at + 2 >= end) return this.slowNumber();
    let hi = 0;
    let lo = 0;
    let next = at + 2;
    for (; next < end && hi >>> 28 === 0; next++) {
      const digit = HEX_VALUES[bytes[next]!]!;
      if (digit < 0) break;
      hi = (hi << 4) | (lo >>> 28);
      lo = (lo << 4) | digit;
    }
    if (next === at + 2 || !this.endsWord(next)) return undefined;
    this.at = next;
    return { hi, lo };
  }

  /** Takes a number that need not be exact above 53 bits. */
  quantity(): number | undefined {
    const word = this.number();
    return word && (word.hi >>> 0) * HALF + (word.lo >>> 0);
  }

  private slowNumber(): Word | undefined {
    const start = this.at;
    while (!this.endsWord(this.at)) this.at++;
    const value = cNumber(String.fromCharCode(...this.bytes.subarray(start, this.at)));
    return value === undefined ? undefined : wordOf(value);
  }

  private endsWord(at: number): boolean {
    return at >= this.end || this.bytes[at]! <= SPACE;
  }
}
