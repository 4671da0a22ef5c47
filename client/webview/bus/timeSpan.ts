// Spans of simulated time: zooming one, and finding those of a long list that can be seen.
import { clamp } from '../common/layout';

/** The share of a span's length that is shown on either side of it. */
const MARGIN = 0.03;
/** The timeline zooms in no further than this. */
export const SHORTEST_VIEW_NS = 100;

export interface TimeSpan {
  startNs: number;
  endNs: number;
}

/** The spans from `first` to `last` of a list. If they are several, each is too short to draw. */
export interface Cluster<Span> extends TimeSpan {
  first: Span;
  last: Span;
}

export function lengthOf({ startNs, endNs }: TimeSpan): number {
  return endNs - startNs;
}

export function withMargins(span: TimeSpan): TimeSpan {
  const margin = Math.max(MARGIN * lengthOf(span), (SHORTEST_VIEW_NS - lengthOf(span)) / 2);
  return { startNs: span.startNs - margin, endNs: span.endNs + margin };
}

/** `factor` times as long. The point that is the share `pivot` of the way across stays in place. */
export function zoomed(view: TimeSpan, whole: TimeSpan, factor: number, pivot: number): TimeSpan {
  const length = clamp(lengthOf(view) * factor, SHORTEST_VIEW_NS, lengthOf(withMargins(whole)));
  return placed(view.startNs + pivot * (lengthOf(view) - length), length, whole);
}

/** Moved by a share of its own length. */
export function panned(view: TimeSpan, whole: TimeSpan, share: number): TimeSpan {
  return placed(view.startNs + share * lengthOf(view), lengthOf(view), whole);
}

export function centredOn(view: TimeSpan, whole: TimeSpan, ns: number): TimeSpan {
  return placed(ns - lengthOf(view) / 2, lengthOf(view), whole);
}

function placed(wantedNs: number, length: number, whole: TimeSpan): TimeSpan {
  const margin = (length * MARGIN) / (1 + 2 * MARGIN);
  const startNs = clamp(wantedNs, whole.startNs - margin, whole.endNs + margin - length);
  return { startNs, endNs: startNs + length };
}

/** The index of the first span that ends after `ns`, or the length. The spans must be in order. */
export function firstEndingAfter(spans: readonly TimeSpan[], ns: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spans[middle]!.endNs > ns) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The spans in view. Those within `leastNs` of each other are merged, which bounds the work. */
export function clustersIn<Span extends TimeSpan>(
  spans: readonly Span[],
  view: TimeSpan,
  leastNs: number,
): Cluster<Span>[] {
  const clusters: Cluster<Span>[] = [];
  let index = firstEndingAfter(spans, view.startNs);
  for (let first = spans[index]; first && first.startNs < view.endNs; first = spans[index]) {
    index = Math.max(index + 1, firstEndingAfter(spans, first.startNs + leastNs));
    const last = spans[index - 1]!;
    clusters.push({ first, last, startNs: first.startNs, endNs: last.endNs });
  }
  return clusters;
}
