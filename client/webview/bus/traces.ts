// The geometry of a waveform, in pixels. However long the frame, only what can be seen is drawn.
import type { BusFrame } from '../../../server/src/protocol/panelsBus';
import { duration } from '../../../server/src/protocol/panelsFacts';
import { numbers } from '../shared/layout';
import { byteAt, lengthOf, type Span, type TimedShift, type Timeline } from './timeline';

export const TRACE_HEIGHT = 14;

const NARROWEST_BIT = 2;
const NARROWEST_BOX = 6;
const TICK_SPACING = 80;

export interface Box {
  left: number;
  right: number;
}

export interface Traces {
  /** SVG paths, with 0 for the high level. */
  lines: Record<'cs' | 'sck' | 'mosi' | 'miso', string>;
  /** Where the bits are too close together to draw. */
  blurs: Box[];
  bytes: (Box & { index: number })[];
  shifts: (Box & { shift: TimedShift })[];
  ticks: { x: number; label: string }[];
}

/** A line that is drawn from left to right. */
class Trace {
  private path: string;

  constructor(private high: boolean) {
    this.path = `M0 ${this.y}`;
  }

  set(x: number, high: boolean): void {
    if (high === this.high) return;
    this.high = high;
    this.path += `H${x.toFixed(1)}V${this.y}`;
  }

  until(x: number): string {
    return `${this.path}H${x}`;
  }

  private get y(): number {
    return this.high ? 0 : TRACE_HEIGHT;
  }
}

/** SPI mode 0: data changes as SCK falls, and is read as it rises. */
export function tracesOf(frame: BusFrame, timeline: Timeline, view: Span, width: number): Traces {
  const scale = width / lengthOf(view);
  const x = (ns: number): number => (ns - view.startNs) * scale;
  const onScreen = (ns: number): number => Math.max(-1, Math.min(x(ns), width + 1));
  const box = ({ startNs, endNs }: Span): Box => ({
    left: onScreen(startNs),
    right: onScreen(endNs),
  });
  const bit = (digits: string, index: number): boolean =>
    (parseInt(byteAt(digits, index >> 3), 16) & (0x80 >> (index & 7))) !== 0;

  // Between shifts a data line keeps its last bit.
  const passed = timeline.shifts.findLast(({ endNs }) => endNs <= view.startNs);
  const heldBit = passed ? 8 * (passed.firstByte + passed.bytes) - 1 : 0;
  const cs = new Trace(true);
  const sck = new Trace(false);
  const mosi = new Trace(bit(frame.mosi, heldBit));
  const miso = new Trace(bit(frame.miso, heldBit));
  cs.set(onScreen(0), false);
  cs.set(onScreen(timeline.endNs), !frame.open);

  const drawn: Pick<Traces, 'blurs' | 'bytes' | 'shifts'> = { blurs: [], bytes: [], shifts: [] };
  for (const shift of timeline.shifts) {
    if (shift.endNs <= view.startNs || shift.startNs >= view.endNs) continue;
    const { startNs, bitNs, firstByte } = shift;
    const whole = box(shift);
    if (whole.right - whole.left >= NARROWEST_BOX) drawn.shifts.push({ ...whole, shift });
    if (8 * bitNs * scale >= NARROWEST_BOX) {
      for (const i of numbers(0, shift.bytes)) {
        const span = { startNs: startNs + 8 * i * bitNs, endNs: startNs + 8 * (i + 1) * bitNs };
        drawn.bytes.push({ ...box(span), index: firstByte + i });
      }
    }
    if (bitNs * scale < NARROWEST_BIT) {
      addBlur(drawn.blurs, whole);
      continue;
    }
    for (const i of numbers(0, 8 * shift.bytes)) {
      const at = (share: number): number => x(startNs + (i + share) * bitNs);
      mosi.set(at(0), bit(frame.mosi, 8 * firstByte + i));
      miso.set(at(0), bit(frame.miso, 8 * firstByte + i));
      sck.set(at(0.5), true);
      sck.set(at(1), false);
    }
  }

  const end = (trace: Trace): string => trace.until(width);
  return {
    ...drawn,
    bytes: drawn.bytes.filter(({ left, right }) => right > left),
    lines: { cs: end(cs), sck: end(sck), mosi: end(mosi), miso: end(miso) },
    ticks: tickTimes(view, TICK_SPACING / scale).map((ns, i, [first = 0]) => ({
      x: x(ns),
      label: i === 0 || first === 0 ? duration(ns) : `+${duration(ns - first)}`,
    })),
  };
}

function addBlur(blurs: Box[], { left, right }: Box): void {
  const last = blurs.at(-1);
  if (last && left - last.right < 2) last.right = Math.max(last.right, right);
  else blurs.push({ left, right: Math.max(right, left + 1) });
}

/** Round times, at least `leastNs` apart. */
function tickTimes({ startNs, endNs }: Span, leastNs: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, leastNs)));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= leastNs) ?? 10);
  return numbers(Math.ceil(Math.max(0, startNs) / step), Math.ceil(endNs / step)).map(
    (i) => i * step,
  );
}
