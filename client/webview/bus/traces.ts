// The geometry of a waveform, in pixels. However long the run, only what can be seen is drawn.
import { numbers } from '../common/layout';
import type { Axis, Box } from './axis';
import { shiftsOf, type PlacedFrame, type PlacedShift } from './runLayout';
import { firstEndingAfter, type Cluster } from './timeSpan';

export const TRACE_HEIGHT = 14;

// In pixels.
const NARROWEST_CLOCK = 3;
const NARROWEST_BIT = 1;
const NARROWEST_BOX = 14;

const DATA_LINES = ['mosi', 'miso'] as const;

export type SignalName = 'cs' | 'sck' | 'mosi' | 'miso';

export interface Traces {
  signals: Record<SignalName, Trace>;
  /** The bytes, shifts and frames that are wide enough for a box. */
  bytes: (Box & { mosi: string; miso: string })[];
  shifts: (Box & { shift: PlacedShift })[];
  frames: PlacedFrame[];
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

/** The signals of one bus. In SPI mode 0, data changes as SCK falls, and is read as it rises. */
export function tracesOf(frames: PlacedFrame[], axis: Axis): Traces {
  const held = bitsBefore(frames, axis.view.startNs);
  const signals = {
    cs: new Trace(true, axis.width),
    sck: new Trace(false, axis.width),
    mosi: new Trace(held('mosi'), axis.width),
    miso: new Trace(held('miso'), axis.width),
  };
  const traces: Traces = { signals, bytes: [], shifts: [], frames: [] };
  for (const cluster of axis.visible(frames)) {
    const { first: placed, last } = cluster;
    const box = axis.box(cluster);
    if (placed !== last) {
      for (const signal of Object.values(signals)) signal.blur(box);
      continue;
    }
    signals.cs.set(box.left, false);
    signals.cs.set(box.right, !placed.frame.open);
    if (box.right - box.left >= NARROWEST_BOX) traces.frames.push(placed);
    for (const shifts of axis.visible(shiftsOf(placed))) addShifts(traces, placed, shifts, axis);
  }
  return traces;
}

function addShifts(
  traces: Traces,
  { frame }: PlacedFrame,
  cluster: Cluster<PlacedShift>,
  axis: Axis,
): void {
  const { signals } = traces;
  const { first: shift, last } = cluster;
  const whole = axis.box(cluster);
  const bitWidth = shift === last ? shift.bitNs / axis.nsPerPixel : 0;
  const bits = bitWidth < NARROWEST_BIT ? [] : numbers(0, 8 * shift.bytes);
  const timeOf = (bitCount: number): number => shift.startNs + bitCount * shift.bitNs;
  const digits = (line: 'mosi' | 'miso'): string =>
    frame[line].slice(2 * shift.firstByte, 2 * (last.firstByte + last.bytes));

  if (whole.right - whole.left >= NARROWEST_BOX) traces.shifts.push({ ...whole, shift });
  for (let i = 0; i < shift.bytes && 8 * bitWidth >= NARROWEST_BOX; i++) {
    const box = axis.box({ startNs: timeOf(8 * i), endNs: timeOf(8 * i + 8) });
    const [mosi, miso] = [byteAt(digits('mosi'), i), byteAt(digits('miso'), i)];
    if (box.right > box.left) traces.bytes.push({ ...box, mosi, miso });
  }
  for (const line of DATA_LINES) {
    if (bits.length === 0) signals[line].sketch(whole, digits(line));
    for (const i of bits) signals[line].set(axis.x(timeOf(i)), bitAt(digits(line), i));
  }
  if (bitWidth < NARROWEST_CLOCK) {
    signals.sck.blur(whole);
    return;
  }
  for (const i of bits) {
    signals.sck.set(axis.x(timeOf(i + 0.5)), true);
    signals.sck.set(axis.x(timeOf(i + 1)), false);
  }
}

/** Between shifts, a data line keeps its last bit. */
function bitsBefore(frames: PlacedFrame[], ns: number): (line: 'mosi' | 'miso') => boolean {
  for (let index = Math.min(firstEndingAfter(frames, ns), frames.length - 1); index >= 0; index--) {
    const placed = frames[index]!;
    const shifts = shiftsOf(placed);
    const passed = shifts[firstEndingAfter(shifts, ns) - 1];
    if (passed)
      return (line) => bitAt(placed.frame[line], 8 * (passed.firstByte + passed.bytes) - 1);
  }
  return () => false;
}

function byteAt(digits: string, index: number): string {
  return digits.slice(2 * index, 2 * index + 2);
}

function bitAt(digits: string, index: number): boolean {
  return (parseInt(byteAt(digits, index >> 3), 16) & (0x80 >> (index & 7))) !== 0;
}
