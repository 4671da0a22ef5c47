// Where two images differ. The shorter counts as erased past its end, as it would be on a chip.
import type { ByteRange } from '../../hardware/imageLayout';
import { ERASED } from '../../hardware/seeprom';
import { partsHolding, type ImagePart } from './outline';

/** Each run of bytes that differ, in order. */
export function differingRanges(bytes: Uint8Array, other: Uint8Array): ByteRange[] {
  const length = Math.max(bytes.length, other.length);
  const differs = (at: number): boolean => (bytes[at] ?? ERASED) !== (other[at] ?? ERASED);
  const ranges: ByteRange[] = [];
  for (let at = 0; at < length; at++) {
    if (!differs(at)) continue;
    const start = at;
    while (differs(at)) at++;
    ranges.push({ start, end: at });
  }
  return ranges;
}

export interface PartDifferences {
  /** From the outermost part to the innermost. It is empty for bytes that no part holds. */
  readonly path: readonly ImagePart[];
  readonly ranges: ByteRange[];
}

/** Cuts the ranges at the edges of the outline's parts, and gathers those that lie in one part. */
export function differencesByPart(
  ranges: readonly ByteRange[],
  outline: readonly ImagePart[],
): PartDifferences[] {
  const edges = [...new Set(edgesOf(outline)), Infinity].sort((a, b) => a - b);
  const groups: PartDifferences[] = [];
  let next = 0;
  for (const range of ranges) {
    for (let { start } = range; start < range.end;) {
      const earlier = next;
      while (edges[next]! <= start) next++;
      const piece = { start, end: Math.min(range.end, edges[next]!) };
      const last = groups.at(-1);
      if (last && next === earlier) last.ranges.push(piece);
      else groups.push({ path: partsHolding(outline, piece), ranges: [piece] });
      start = piece.end;
    }
  }
  return groups;
}

function edgesOf(parts: readonly ImagePart[]): number[] {
  return parts.flatMap(({ start, end, children }) => [start, end, ...edgesOf(children)]);
}
