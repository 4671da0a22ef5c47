// The geometry of a waveform, in pixels. However long the frame, only what can be seen is drawn.
import type { BusFrame } from '../../../server/src/protocol/panelsBus';
import { duration } from '../../../server/src/protocol/panelsFacts';
import { numbers } from '../common/layout';
import {
  byteAtTime,
  digitsOf,
  lengthOf,
  type TimeSpan,
  type TimedShift,
  type Timeline,
} from './timeline';

export const TRACE_HEIGHT = 14;

const NARROWEST_CLOCK = 3;
const NARROWEST_BIT = 1;
const NARROWEST_BOX = 6;
const TICK_SPACING = 80;

export interface Box {
  left: number;
  right: number;
}

export type SignalName = 'cs' | 'sck' | 'mosi' | 'miso';

export interface Traces {
  signals: Record<SignalName, Trace>;
  bytes: (Box & { index: number })[];
  shifts: (Box & { shift: TimedShift })[];
  ticks: { x: number; label: string }[];
}

/** A line that is drawn from left to right. */
class Trace {
  /** Where it changes too often to draw. */
  readonly blurs: Box[] = [];
  private drawn: string;
  private lastEdge = -Infinity;

  constructor(
    private high: boolean,
    private readonly width: number,
  ) {
    this.drawn = `M0 ${this.y}`;
  }

  /** For SVG, with 0 for the high level. */
  get path(): string {
    return `${this.drawn}H${this.width}`;
  }

  set(x: number, high: boolean): void {
    if (high === this.high) return;
    this.high = high;
    this.drawn += `H${x.toFixed(1)}V${this.y}`;
  }

  blur({ left, right }: Box): void {
    const last = this.blurs.at(-1);
    if (last && left - last.right < 2) last.right = Math.max(last.right, right);
    else this.blurs.push({ left, right: Math.max(right, left + 1) });
  }

  /** Bytes, in hex, that are too narrow for their bits to show. */
  sketch(box: Box, digits: string): void {
    if (!/^(0+|F+)$/i.test(digits)) return this.blur(box);
    const high = !digits.startsWith('0');
    if (high === this.high) return;
    // Edges closer together than a pixel are a blur too, and must not lengthen the path.
    if (box.left - this.lastEdge < 1) this.blur(box);
    else this.set((this.lastEdge = box.left), high);
  }

  private get y(): number {
    return this.high ? 0 : TRACE_HEIGHT;
  }
}

/** SPI mode 0: data changes as SCK falls, and is read as it rises. */
export function tracesOf(
  frame: BusFrame,
  timeline: Timeline,
  view: TimeSpan,
  width: number,
): Traces {
  const scale = width / lengthOf(view);
  const x = (ns: number): number => (ns - view.startNs) * scale;
  const onScreen = (ns: number): number => Math.max(-1, Math.min(x(ns), width + 1));
  const box = ({ startNs, endNs }: TimeSpan): Box => ({
    left: onScreen(startNs),
    right: onScreen(endNs),
  });
  const bit = (digits: string, index: number): boolean =>
    (parseInt(byteAtTime(digits, index >> 3), 16) & (0x80 >> (index & 7))) !== 0;

  // Between shifts a data line keeps its last bit.
  const passed = timeline.shifts.findLast(({ endNs }) => endNs <= view.startNs);
  const heldBit = passed ? 8 * (passed.firstByte + passed.bytes) - 1 : 0;
  const signals = {
    cs: new Trace(true, width),
    sck: new Trace(false, width),
    mosi: new Trace(bit(frame.mosi, heldBit), width),
    miso: new Trace(bit(frame.miso, heldBit), width),
  };
  signals.cs.set(onScreen(0), false);
  signals.cs.set(onScreen(timeline.endNs), !frame.open);

  const bytes: Traces['bytes'] = [];
  const shifts: Traces['shifts'] = [];
  for (const shift of timeline.shifts) {
    if (shift.endNs <= view.startNs || shift.startNs >= view.endNs) continue;
    const whole = box(shift);
    const bitWidth = shift.bitNs * scale;
    const bits = bitWidth < NARROWEST_BIT ? [] : numbers(0, 8 * shift.bytes);
    const timeOf = (bitCount: number): number => shift.startNs + bitCount * shift.bitNs;

    if (whole.right - whole.left >= NARROWEST_BOX) shifts.push({ ...whole, shift });
    for (let i = 0; i < shift.bytes && 8 * bitWidth >= NARROWEST_BOX; i++) {
      const byte = box({ startNs: timeOf(8 * i), endNs: timeOf(8 * i + 8) });
      if (byte.right > byte.left) bytes.push({ ...byte, index: shift.firstByte + i });
    }
    for (const line of ['mosi', 'miso'] as const) {
      if (bits.length === 0) signals[line].sketch(whole, digitsOf(frame[line], shift));
      for (const i of bits)
        signals[line].set(x(timeOf(i)), bit(frame[line], 8 * shift.firstByte + i));
    }
    if (bitWidth < NARROWEST_CLOCK) {
      signals.sck.blur(whole);
      continue;
    }
    for (const i of bits) {
      signals.sck.set(x(timeOf(i + 0.5)), true);
      signals.sck.set(x(timeOf(i + 1)), false);
    }
  }

  return {
    ...{ signals, bytes, shifts },
    ticks: tickTimes(view, TICK_SPACING / scale).map((ns, i, [first = 0]) => ({
      x: x(ns),
      label: i === 0 || first === 0 ? duration(ns) : `+${duration(ns - first)}`,
    })),
  };
}

/** Round times, at least `leastNs` apart. */
function tickTimes({ startNs, endNs }: TimeSpan, leastNs: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, leastNs)));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= leastNs) ?? 10);
  return numbers(Math.ceil(Math.max(0, startNs) / step), Math.ceil(endNs / step)).map(
    (i) => i * step,
  );
}
