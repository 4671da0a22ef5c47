// Finding bytes and changes. Every search wraps at the ends of the memory.
import type { ByteRange } from '../../../server/src/protocol/panelsSeeprom';
import { logicalAddress, physicalAddress, withoutCheckBytes } from './eccWords';
import type { ShownMemory } from './shownMemory';

export type Direction = 1 | -1;

/** The first place, from `from` on in that direction, that passes the test. */
export function scan(
  size: number,
  from: number,
  direction: Direction,
  test: (place: number) => boolean,
): number | undefined {
  for (let i = 0; i < size; i++) {
    const place = (from + direction * i + 2 * size) % size;
    if (test(place)) return place;
  }
  return undefined;
}

export function findBytes(
  bytes: Uint8Array,
  pattern: Uint8Array,
  from: number,
  direction: Direction,
): ByteRange | undefined {
  const start = scan(bytes.length, from, direction, (place) => {
    let matched = 0;
    while (matched < pattern.length && bytes[place + matched] === pattern[matched]) matched++;
    return matched === pattern.length;
  });
  return start === undefined ? undefined : { start, end: start + pattern.length };
}

/** Like `findBytes`, but a match runs on across check bytes. Addresses are physical. */
export const findData: typeof findBytes = (bytes, pattern, from, direction) => {
  const logicalFrom = direction === 1 ? logicalAddress(from) : logicalAddress(from + 1) - 1;
  const match = findBytes(withoutCheckBytes(bytes), pattern, logicalFrom, direction);
  return match && { start: physicalAddress(match.start), end: physicalAddress(match.end - 1) + 1 };
};

/** The nearest run of bytes that have changed since the start or the last stop. */
export function findChange(
  { now, atLastStop, atStart, size }: ShownMemory,
  from: number,
  direction: Direction,
): ByteRange | undefined {
  const differs = (address: number): boolean =>
    now[address] !== atStart[address] || now[address] !== atLastStop[address];
  const start = scan(size, from, direction, (place) => differs(place) && !differs(place - 1));
  if (start === undefined) return undefined;
  let end = start;
  while (differs(end)) end++;
  return { start, end };
}

/** The next hit that is not the one already selected. Going on, it may start under the cursor. */
export function unseen(
  find: (from: number) => ByteRange | undefined,
  selected: ByteRange,
  direction: Direction,
): ByteRange | undefined {
  const hit = direction === 1 ? find(selected.start) : selected;
  const isSelected = hit?.start === selected.start && hit.end === selected.end;
  return isSelected ? find(selected.start + direction) : hit;
}
