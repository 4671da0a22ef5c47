import type { Word } from '../../hardware/word';

/** The two hex digits of each byte, as one big-endian number. */
const DIGIT_PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => {
  const digits = byte.toString(16).padStart(2, '0');
  return (digits.charCodeAt(0) << 8) | digits.charCodeAt(1);
});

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
    this.say('OK 0x');
    this.sayDigits(hi);
    this.sayDigits(lo);
    this.say('\n');
  }

  /** All that was said since the last call. */
  take(): Uint8Array {
    const said = this.bytes.slice(0, this.length);
    this.length = 0;
    return said;
  }

  private sayDigits(half: number): void {
    const at = this.claim(8);
    const pair = (shift: number): number => DIGIT_PAIRS[(half >>> shift) & 0xff]!;
    this.view.setInt32(at, (pair(24) << 16) | pair(16));
    this.view.setInt32(at + 4, (pair(8) << 16) | pair(0));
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
