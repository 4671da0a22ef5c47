import type { LogUpdate } from './panelsLog';

export interface SourceLine {
  path: string;
  /** Counted from 1. */
  line: number;
  /** How it starts, without its indent. By this it is found in a file that has been edited since. */
  text: string;
}

/** An opcode that shifted bytes, or a statement that began a frame. */
export interface Origin {
  /** Such as `shift_n1 4`. */
  text: string;
  /** An opcode's, such as `read_word[1]`. */
  slot?: string;
  source?: SourceLine;
}

/** A tuple, since there can be a million. `origin` is an index in `BusUpdate.origins`. */
export type PackedShift = [afterSelectNs: number, bytes: number, bitNs: number, origin: number];

/** What passed between a select and a deselect. */
export interface BusFrame {
  engine: number;
  startNs: number;
  durationNs: number;
  /** The device is still selected. */
  open?: true;
  /** Such as `WRITE 0x000100, 40 bytes`. */
  summary: string;
  /** The statement that began it, as an index in `BusUpdate.origins`. */
  origin: number;
  /** Hex digits, two to a byte. */
  mosi: string;
  miso: string;
  shifts: PackedShift[];
  problems?: FrameProblem[];
}

/** Something that the device refused or did not do as asked. */
export interface FrameProblem {
  code: string;
  message: string;
}

/** An access over FSI, or a part of one: a chip-op word or an FSI frame. */
export interface RouteStep {
  timeNs: number;
  /** The engine of an access, or the layer and direction of a part: `engine 2`, `FSI →`. */
  tag: string;
  text: string;
  /** What an access waits for, or the bits of a part, in hex. */
  detail?: string;
  source?: SourceLine;
  parts?: RouteStep[];
}

/** A log that has not changed is left out. */
export interface BusUpdate {
  /** All so far: the list only grows. */
  origins: Origin[];
  /** Of `BusFrame`s. */
  frames?: LogUpdate;
  /** Of `RouteStep`s. */
  accesses?: LogUpdate;
}
