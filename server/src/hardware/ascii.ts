// Names and values that structures on the chip store as ASCII.
import { hexDigits } from './notation';

export function isPrintable(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

export function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** Any other byte is written as `\x1B`, so that damaged data cannot steer a terminal. */
export function asciiText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) =>
    isPrintable(byte) ? String.fromCharCode(byte) : `\\x${hexDigits(byte, 2)}`,
  ).join('');
}
