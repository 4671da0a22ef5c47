// From times to pixels.
import { duration } from '../../../server/src/hardware/notation';
import { clamp, numbers } from '../common/layout';
import { clustersIn, lengthOf, type Cluster, type TimeSpan } from './timeSpan';

const TICK_SPACING = 90;
const LONGEST_TICK_LABEL = 10;
/** Spans that are narrower than this many pixels are drawn together. */
const NARROWEST_SPAN = 2;

export interface Box {
  left: number;
  right: number;
}

export class Axis {
  readonly nsPerPixel: number;

  constructor(
    readonly view: TimeSpan,
    readonly width: number,
  ) {
    this.nsPerPixel = lengthOf(view) / Math.max(width, 1);
  }

  x(ns: number): number {
    return (ns - this.view.startNs) / this.nsPerPixel;
  }

  timeAt(x: number): number {
    return this.view.startNs + x * this.nsPerPixel;
  }

  /** It is cut off just outside the view, so that a label stays in the part that can be seen. */
  box({ startNs, endNs }: TimeSpan): Box {
    const cut = (ns: number): number => clamp(this.x(ns), -1, this.width + 1);
    return { left: cut(startNs), right: cut(endNs) };
  }

  visible<Span extends TimeSpan>(spans: readonly Span[]): Cluster<Span>[] {
    return clustersIn(spans, this.view, NARROWEST_SPAN * this.nsPerPixel);
  }

  /** Round times. If they take many digits, all but the first are given as their distance from it. */
  get ticks(): { x: number; label: string }[] {
    const leastNs = Math.max(1, TICK_SPACING * this.nsPerPixel);
    const power = 10 ** Math.floor(Math.log10(leastNs));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= leastNs) ?? 10);
    const first = Math.ceil(Math.max(0, this.view.startNs) / step);
    const counts = numbers(first, Math.ceil(this.view.endNs / step));
    const areShort = counts.every((i) => exactTime(i * step).length <= LONGEST_TICK_LABEL);
    return counts.map((i) => ({
      x: this.x(i * step),
      label: i === first || areShort ? exactTime(i * step) : `+${duration((i - first) * step)}`,
    }));
  }
}

/** To the nanosecond, however late in the run: `5.183912 ms`. */
export function exactTime(ns: number): string {
  const whole = Math.round(ns);
  if (whole < 1e6) return duration(whole);
  return whole < 1e9 ? `${whole / 1e6} ms` : `${whole / 1e9} s`;
}
