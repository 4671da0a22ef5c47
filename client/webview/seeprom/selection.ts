import type { ByteRange } from '../../../server/src/hardware/imageLayout';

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

export function isSameRange(a: ByteRange, b: ByteRange): boolean {
  return a.start === b.start && a.end === b.end;
}
