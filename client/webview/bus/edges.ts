// The times at which a cursor comes to rest: where a frame, a write cycle, a shift or a byte
// starts or ends.
import { numbers } from '../common/layout';
import { shiftsOf, type RunLayout } from './runLayout';
import { firstEndingAfter, type TimeSpan } from './timeSpan';

/** A byte's edges count only if it is at least this many pixels wide, and a bit's likewise. */
const NARROWEST_STEP = 12;
const SNAP_PIXELS = 6;
/** Times are rounded to the picosecond, so two edges that should coincide may differ a little. */
const SAME_NS = 0.01;

/** The nearest edge if one is close, and otherwise the time itself. */
export function snapped(layout: RunLayout, ns: number, nsPerPixel: number): number {
  const distance = (edge: number): number => Math.abs(edge - ns);
  const nearest = (edges: number[]): number | undefined =>
    edges
      .filter((edge) => distance(edge) <= SNAP_PIXELS * nsPerPixel)
      .sort((a, b) => distance(a) - distance(b))[0];
  // From far away, the polls round a write cycle's ends would make those hard to hit.
  const cycles = layout.tracks.flatMap(({ writeCycles }) => neighbours(writeCycles, ns));
  return nearest(cycles.flatMap(endsOf)) ?? nearest(edgesNear(layout, ns, nsPerPixel)) ?? ns;
}

/** The next edge to the left (-1) or to the right (1). With none, the time itself. */
export function nextEdge(
  layout: RunLayout,
  ns: number,
  direction: number,
  nsPerPixel: number,
): number {
  const ahead = edgesNear(layout, ns, nsPerPixel).filter(
    (edge) => direction * (edge - ns) > SAME_NS,
  );
  return ahead.sort((a, b) => direction * (a - b))[0] ?? ns;
}

function edgesNear({ tracks }: RunLayout, ns: number, nsPerPixel: number): number[] {
  const leastNs = NARROWEST_STEP * nsPerPixel;
  return tracks.flatMap((track) => {
    const frames = neighbours(track.frames, ns);
    const spans = [...frames, ...neighbours(track.writeCycles, ns)];
    const inner = frames
      .flatMap((frame) => neighbours(shiftsOf(frame), ns))
      .flatMap(({ startNs, bitNs, bytes }) => {
        const bits = [1, 8, 8 * bytes].find((count) => count * bitNs >= leastNs);
        return bits
          ? numbers(0, (8 * bytes) / bits + 1).map((i) => startNs + i * bits * bitNs)
          : [];
      });
    // A frame's own edge wins over a shift's that differs from it only by rounding.
    const outer = spans.flatMap(endsOf);
    return [
      ...outer,
      ...inner.filter((edge) => outer.every((own) => Math.abs(own - edge) > SAME_NS)),
    ];
  });
}

function endsOf({ startNs, endNs }: TimeSpan): number[] {
  return [startNs, endNs];
}

function neighbours<Span extends TimeSpan>(spans: Span[], ns: number): Span[] {
  const index = firstEndingAfter(spans, ns);
  return spans.slice(Math.max(0, index - 1), index + 2);
}
