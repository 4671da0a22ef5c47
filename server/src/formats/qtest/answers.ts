import type { Word } from '../../hardware/word';
import { NEWLINE } from './lineScanner';

/** The two hex digits of each byte, as one big-endian number. */
const DIGIT_PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => {
  const digits = byte.toString(16).padStart(2, '0');
  return (digits.charCodeAt(0) << 8) | digits.charCodeAt(1);
});

/** The four hex digits of a 16-bit number, as one big-endian number. */
function digitsOf(value: number): number {
  return (DIGIT_PAIRS[value >>> 8]! << 16) | DIGIT_PAIRS[value & 0xff]!;
}

const VALUE_START = new DataView(new TextEncoder().encode('OK 0x').buffer);

/** Collects answers as bytes, since a string for each would take most of the time. */
export class Answers {
  private bytes = new Uint8Array(1 << 16);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  say(ascii: string): void {
    const at = this.claim(ascii.length);
    for (let i = 0; i < ascii.length; i++) this.bytes[at + i] = ascii.charCodeAt(i);
  }

  sayValue({ hi, lo }: Word): void {
    const at = this.claim('OK 0x'.length + 16 + 1);
    const { view } = this;
    view.setInt32(at, VALUE_START.getInt32(0));
    view.setUint8(at + 4, VALUE_START.getUint8(4));
    view.setInt32(at + 5, digitsOf(hi >>> 16));
    view.setInt32(at + 9, digitsOf(hi & 0xffff));
    view.setInt32(at + 13, digitsOf(lo >>> 16));
    view.setInt32(at + 17, digitsOf(lo & 0xffff));
    view.setUint8(at + 21, NEWLINE);
  }

  /** All that was said since the last call. */
  take(): Uint8Array {
    const said = this.bytes.slice(0, this.length);
    this.length = 0;
    return said;
  }

  /** Gives the place for that many more bytes. */
  private claim(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}
