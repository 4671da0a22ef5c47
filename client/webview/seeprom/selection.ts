import { hex } from '../../../server/src/protocol/panelsFacts';
import type { ByteRange } from '../../../server/src/protocol/panelsSeeprom';

export const ADDRESS_DIGITS = 5;

/** The bytes from `anchor` to `cursor`, in either order and with both. */
export interface Selection {
  anchor: number;
  cursor: number;
}

export function selectionOf({ start, end }: ByteRange): Selection {
  return { anchor: end - 1, cursor: start };
}

export function selectedRange({ anchor, cursor }: Selection): ByteRange {
  return { start: Math.min(anchor, cursor), end: Math.max(anchor, cursor) + 1 };
}

export function oneByte(address: number): ByteRange {
  return { start: address, end: address + 1 };
}

export function holds({ start, end }: ByteRange, address: number): boolean {
  return address >= start && address < end;
}

export function overlap(a: ByteRange, b: ByteRange): boolean {
  return a.start < b.end && b.start < a.end;
}

export function addressText(address: number): string {
  return hex(address, ADDRESS_DIGITS);
}

export function rangeText({ start, end }: ByteRange): string {
  return end - start === 1 ? addressText(start) : `${addressText(start)}–${addressText(end - 1)}`;
}
