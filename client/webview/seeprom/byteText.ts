// Bytes as people type them, and as they paste them elsewhere.
import { isPrintable } from '../../../server/src/hardware/ascii';
import { hex, hexBytes, hexDigits } from '../../../server/src/hardware/notation';
import { numbers } from '../common/layout';

const C_BYTES_PER_LINE = 12;

export type ByteOrder = 'big' | 'little';

export const COPY_FORMATS = {
  hex: (bytes: Uint8Array): string => hexBytes(bytes),
  c: cArray,
  literal: (bytes: Uint8Array): string => `x"${hexBytes(bytes)}"`,
};

export function characterOf(byte: number): string {
  return isPrintable(byte) ? String.fromCharCode(byte) : '·';
}

/** A number in hex, with or without `0x`, `_` and spaces. */
export function parseHex(text: string): bigint | undefined {
  const digits = /^(?:0x)?([\da-f]+)$/i.exec(text.replace(/[\s_]/g, ''))?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits}`);
}

/** Whole bytes in hex: `12 34`, `0x1234`, `x"12 34"` or `{ 0x12, 0x34 }`. */
export function parseBytes(text: string): Uint8Array | undefined {
  const groups = text
    .trim()
    .replace(/^x"(.*)"$|^\{(.*)\}$/is, '$1$2')
    .split(/[\s,_]+/)
    .filter(Boolean)
    .map((group) => group.replace(/^0x/i, ''));
  const isBytes = (group: string): boolean => group.length % 2 === 0 && /^[\da-f]+$/i.test(group);
  if (groups.length === 0 || !groups.every(isBytes)) return undefined;
  return Uint8Array.from(groups.join('').match(/../g)!, (pair) => parseInt(pair, 16));
}

/** What to search for: bytes if it reads as bytes, and otherwise text. Quotes make it text. */
export function parsePattern(text: string): { bytes: Uint8Array; isText: boolean } {
  const bytes = parseBytes(text);
  if (bytes) return { bytes, isText: false };
  return { bytes: new TextEncoder().encode(text.replace(/^"(.+)"$/s, '$1')), isText: true };
}

export function integerOf(bytes: Uint8Array, order: ByteOrder): bigint {
  return inOrder([...bytes], order).reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** Undefined if the value needs more than `length` bytes. */
export function bytesOf(value: bigint, length: number, order: ByteOrder): number[] | undefined {
  const digits = hexDigits(value, 2 * length);
  return digits.length > 2 * length ? undefined : inOrder([...parseBytes(digits)!], order);
}

function inOrder(bytes: number[], order: ByteOrder): number[] {
  return order === 'big' ? bytes : bytes.reverse();
}

function cArray(bytes: Uint8Array): string {
  const lines = numbers(0, Math.ceil(bytes.length / C_BYTES_PER_LINE)).map((line) => {
    const part = bytes.subarray(line * C_BYTES_PER_LINE, (line + 1) * C_BYTES_PER_LINE);
    return Array.from(part, (byte) => hex(byte, 2)).join(', ');
  });
  return lines.length === 1 ? `{ ${lines[0]} }` : `{\n    ${lines.join(',\n    ')}\n}`;
}
