// A frame laid out in time, and the part of it that is in sight. Times count from the select.
import type { BusFrame } from '../../../server/src/protocol/panelsBus';
import { clamp } from '../common/layout';

/** The share of a span's length that is shown on either side of it. */
const MARGIN = 0.03;
const FEWEST_BITS = 8;

export interface TimeSpan {
  startNs: number;
  endNs: number;
}

export interface TimedShift extends TimeSpan {
  bitNs: number;
  firstByte: number;
  bytes: number;
  origin: number;
}

export interface Timeline extends TimeSpan {
  shifts: TimedShift[];
}

/** On a target without time all shifts start at once, so they are drawn one after the other. */
export function timelineOf(frame: BusFrame): Timeline {
  let endNs = 0;
  let nextByte = 0;
  const shifts = frame.shifts.map(([afterSelectNs, bytes, bitNs, origin]) => {
    const startNs = Math.max(afterSelectNs, endNs);
    endNs = startNs + 8 * bytes * bitNs;
    nextByte += bytes;
    return { startNs, endNs, bitNs, firstByte: nextByte - bytes, bytes, origin };
  });
  return { startNs: 0, endNs: Math.max(endNs, frame.durationNs, 1), shifts };
}

export function around({ startNs, endNs }: TimeSpan): TimeSpan {
  const margin = MARGIN * (endNs - startNs);
  return { startNs: startNs - margin, endNs: endNs + margin };
}

/** `factor` times as long, about the point that is the share `pivot` of the way across. */
export function zoomed(
  view: TimeSpan,
  timeline: Timeline,
  factor: number,
  pivot: number,
): TimeSpan {
  const shortest = FEWEST_BITS * (timeline.shifts[0]?.bitNs ?? 1);
  const length = clamp(lengthOf(view) * factor, shortest, lengthOf(around(timeline)));
  return placed(view.startNs + pivot * (lengthOf(view) - length), length, timeline);
}

/** Moved by a share of its own length. */
export function panned(view: TimeSpan, timeline: Timeline, share: number): TimeSpan {
  return placed(view.startNs + share * lengthOf(view), lengthOf(view), timeline);
}

export function lengthOf({ startNs, endNs }: TimeSpan): number {
  return endNs - startNs;
}

function placed(wantedNs: number, length: number, timeline: Timeline): TimeSpan {
  const margin = (length * MARGIN) / (1 + 2 * MARGIN);
  const startNs = clamp(wantedNs, -margin, timeline.endNs + margin - length);
  return { startNs, endNs: startNs + length };
}

export function byteAtTime(digits: string, index: number): string {
  return digits.slice(2 * index, 2 * index + 2);
}

/** A shift's part of a line's hex digits. */
export function digitsOf(digits: string, { firstByte, bytes }: TimedShift): string {
  return digits.slice(2 * firstByte, 2 * (firstByte + bytes));
}

/** `0300` gives `03 00`. */
export function spacedBytes(digits: string): string {
  return digits.replace(/..(?!$)/g, '$& ');
}
