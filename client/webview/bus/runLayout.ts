// All the frames of a run, and the write cycles between them, placed on one axis of time.
import type { BusFrame, FieldRole } from '../../../server/src/protocol/panelsBus';
import type { Log } from '../../../server/src/protocol/panelsLog';
import { firstEndingAfter, type TimeSpan } from './timeSpan';

/** On a target without time, frames are drawn this far apart. */
const NOMINAL_GAP_NS = 500;

export interface PlacedFrame extends TimeSpan {
  /** Its number in the run. */
  number: number;
  frame: BusFrame;
}

export interface PlacedShift extends TimeSpan {
  bitNs: number;
  firstByte: number;
  bytes: number;
  origin: number;
  /** The moment just before its opcode. */
  moment: number;
}

export interface PlacedField extends TimeSpan {
  role: FieldRole;
  text: string;
}

/** What one engine's bus did. Each list is in the order of time. */
export interface Track {
  engine: number;
  frames: PlacedFrame[];
  writeCycles: TimeSpan[];
}

export interface RunLayout extends TimeSpan {
  /** Only the engines that have frames, in order. */
  tracks: Track[];
  /** In the order of their numbers. */
  frames: PlacedFrame[];
}

export function layOutRun(log: Log<BusFrame>, nowNs: number, isTimed: boolean): RunLayout {
  const tracks: Track[] = [];
  // Without time, each frame pushes the later ones on by its nominal length.
  let addedNs = 0;
  const frames = log.entries.map((frame, index) => {
    const { engine, open, writeCycleNs } = frame;
    const realNs = open ? nowNs - frame.startNs : frame.durationNs;
    const startNs = frame.startNs + addedNs;
    const endNs = startNs + Math.max(realNs, shiftingNs(frame));
    if (!isTimed) addedNs += endNs - startNs - realNs + NOMINAL_GAP_NS;
    const placed = { number: log.first + index, frame, startNs, endNs };
    const track = (tracks[engine] ??= { engine, frames: [], writeCycles: [] });
    track.frames.push(placed);
    if (writeCycleNs) track.writeCycles.push({ startNs: endNs, endNs: endNs + writeCycleNs });
    return placed;
  });
  const used = tracks.filter(Boolean);
  const ends = used.flatMap((track) => [track.frames.at(-1), track.writeCycles.at(-1)]);
  return {
    tracks: used,
    frames,
    startNs: log.first === 0 ? 0 : (frames[0]?.startNs ?? 0),
    endNs: Math.max(nowNs, ...ends.map((span) => span?.endNs ?? 0)),
  };
}

/** From the select to the end of the last shift. */
function shiftingNs({ shifts }: BusFrame): number {
  let endNs = 0;
  for (const [afterSelectNs, bytes, bitNs] of shifts) {
    endNs = Math.max(afterSelectNs, endNs) + 8 * bytes * bitNs;
  }
  return endNs;
}

const placedShifts = new WeakMap<PlacedFrame, PlacedShift[]>();

/** On a target without time all shifts start at once, so they are drawn one after the other. */
export function shiftsOf(placed: PlacedFrame): PlacedShift[] {
  const known = placedShifts.get(placed);
  if (known) return known;
  let endNs = placed.startNs;
  let nextByte = 0;
  const shifts = placed.frame.shifts.map(([afterSelectNs, bytes, bitNs, origin, steps]) => {
    const startNs = Math.max(placed.startNs + afterSelectNs, endNs);
    const firstByte = nextByte;
    endNs = startNs + 8 * bytes * bitNs;
    nextByte += bytes;
    return { startNs, endNs, bitNs, firstByte, bytes, origin, moment: placed.frame.moment + steps };
  });
  placedShifts.set(placed, shifts);
  return shifts;
}

/** The command, the address and the data, each from its first bit to its last. */
export function fieldsOf(placed: PlacedFrame): PlacedField[] {
  const shifts = shiftsOf(placed);
  const byteSpan = (byte: number): TimeSpan => {
    const shift = shifts.find(
      ({ firstByte, bytes }) => firstByte <= byte && byte < firstByte + bytes,
    )!;
    const startNs = shift.startNs + 8 * (byte - shift.firstByte) * shift.bitNs;
    return { startNs, endNs: startNs + 8 * shift.bitNs };
  };
  let next = 0;
  return (placed.frame.fields ?? []).map(([role, bytes, text]) => {
    const { startNs } = byteSpan(next);
    next += bytes;
    return { role, text, startNs, endNs: byteSpan(next - 1).endNs };
  });
}

/** Where the run stood at this time, as near as the bus can tell: before a shift, or after a frame. */
export function momentAt({ tracks }: RunLayout, ns: number): number {
  const moments = tracks.map(({ frames }) => {
    const index = firstEndingAfter(frames, ns);
    const current = frames[index];
    if (!current || current.startNs > ns) return index > 0 ? endMoment(frames[index - 1]!) : 0;
    if (current.startNs === ns) return current.frame.moment;
    const shifts = shiftsOf(current);
    const shift = shifts[firstEndingAfter(shifts, ns)];
    return shift ? shift.moment : Math.max(current.frame.moment, endMoment(current) - 1);
  });
  return Math.max(...moments);
}

function endMoment({ frame }: PlacedFrame): number {
  return frame.moment + frame.steps;
}
