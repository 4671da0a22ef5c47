// Finding bytes and changes. Every search wraps at the ends of the memory.
import type { ByteRange } from '../../../server/src/hardware/imageLayout';
import type { WordLayout } from './eccWords';
import { isSameRange } from './selection';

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

/** Like `findBytes`, but a match runs on across check bytes. Addresses are the chip's. */
export function findData(
  bytes: Uint8Array,
  pattern: Uint8Array,
  from: number,
  direction: Direction,
  words: WordLayout,
): ByteRange | undefined {
  const addresses = new Uint32Array(bytes.length)
    .map((_, i) => i)
    .filter((at) => !words.isCheckByte(at));
  const data = new Uint8Array(addresses.length).map((_, i) => bytes[addresses[i]!]!);
  const first =
    direction === 1
      ? Math.max(
          0,
          addresses.findIndex((at) => at >= from),
        )
      : addresses.findLastIndex((at) => at <= from);
  const match = findBytes(data, pattern, first, direction);
  return match && { start: addresses[match.start]!, end: addresses[match.end - 1]! + 1 };
}

/** The nearest run of bytes that differ. */
export function findChange(
  size: number,
  differs: (address: number) => boolean,
  from: number,
  direction: Direction,
): ByteRange | undefined {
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
  const isSelected = hit && isSameRange(hit, selected);
  return isSelected ? find(selected.start + direction) : hit;
}

/** Of ranges that are in order, the one after or before the selection. */
export function nextRange(
  ranges: readonly ByteRange[],
  selected: ByteRange,
  direction: Direction,
): ByteRange | undefined {
  if (direction === -1)
    return ranges.findLast(({ start }) => start < selected.start) ?? ranges.at(-1);
  return ranges.find((one) => one.end > selected.start && !isSameRange(one, selected)) ?? ranges[0];
}
