import { wordOf, type Word } from '../../hardware/word';
import { cNumber } from '../cNumber';

export const NEWLINE = 0x0a;
export const MAX_LINE_BYTES = 4096;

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

/**
 * Reads the words of each line where they lie, since a string for each would take most of the time.
 * Every line ends in a newline, which stops each loop here.
 */
export class LineScanner {
  private bytes: Uint8Array = new Uint8Array();
  private lineStart = 0;
  private at = 0;

  /** There are lines left. */
  get hasLine(): boolean {
    return this.at < this.bytes.length;
  }

  start(lines: Uint8Array): void {
    this.bytes = lines;
    this.lineStart = this.at = 0;
  }

  /** Skips what is left of this line. */
  nextLine(): void {
    this.skipToEnd();
    this.lineStart = ++this.at;
  }

  /** It has no more words, and is not too long. */
  isDone(): boolean {
    return this.skipSpace() === NEWLINE && this.at - this.lineStart <= MAX_LINE_BYTES;
  }

  isTooLong(): boolean {
    this.skipToEnd();
    return !this.isDone();
  }

  /** Takes the next word if it is this one. */
  take(word: string): boolean {
    this.skipSpace();
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
    if (bytes[at + word.length]! > SPACE) return false;
    this.at += word.length;
    return true;
  }

  /** Takes a number of up to 64 bits, written as in C: `0x2A`, `42` or `052`. */
  number(): Word | undefined {
    const isHex =
      this.skipSpace() === ZERO_DIGIT && (this.bytes[this.at + 1]! | LOWER_CASE) === LOWER_X;
    if (!isHex) return this.slowNumber();
    const { bytes, at } = this;
    let hi = 0;
    let lo = 0;
    let next = at + 2;
    for (let digit; (digit = HEX_VALUES[bytes[next]!]!) >= 0 && hi >>> 28 === 0; next++) {
      hi = (hi << 4) | (lo >>> 28);
      lo = (lo << 4) | digit;
    }
    if (next === at + 2 || bytes[next]! > SPACE) return undefined;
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
    while (this.bytes[this.at]! > SPACE && this.at - start <= MAX_LINE_BYTES) this.at++;
    const value = cNumber(String.fromCharCode(...this.bytes.subarray(start, this.at)));
    return value === undefined ? undefined : wordOf(value);
  }

  /** Gives the byte that it stops on. */
  private skipSpace(): number {
    let byte: number;
    while ((byte = this.bytes[this.at]!) <= SPACE && byte !== NEWLINE) this.at++;
    return byte;
  }

  private skipToEnd(): void {
    while (this.bytes[this.at] !== NEWLINE) this.at++;
  }
}
