import type { LogUpdate } from './panelsLog';

export interface SourceLine {
  path: string;
  /** Counted from 1. */
  line: number;
  /** The start of its text, without the indent. This finds the line again after an edit. */
  text: string;
}

/** An opcode that shifted bytes, or a statement that began a frame. */
export interface BusOrigin {
  /** Such as `shift_n1 4`. */
  text: string;
  /** An opcode's, such as `read_word[1]`. */
  slot?: string;
  source?: SourceLine;
}

/**
 * A tuple, since there can be a million. `origin` is an index in the list of origins, and `steps`
 * counts from the frame's `moment` to the moment just before the shift.
 */
export type PackedShift = [
  afterSelectNs: number,
  bytes: number,
  bitNs: number,
  origin: number,
  steps: number,
];

export type FieldRole = 'command' | 'address' | 'wait' | 'data-out' | 'data-in';

/** The next `bytes` of a frame, and what they mean to the device. */
export type PackedField = [role: FieldRole, bytes: number, text: string];

/** What passed between a select and a deselect. */
export interface BusFrame {
  engine: number;
  startNs: number;
  durationNs: number;
  /** The device is still selected. */
  open?: true;
  /** The position in the run just before the select, to go back to. */
  moment: number;
  /** From `moment` to just after the deselect, or after the latest shift if it is `open`. */
  steps: number;
  /** How long the write cycle lasts that it started. */
  writeCycleNs?: number;
  /** Such as `WRITE 0x000100, 40 bytes`. */
  summary: string;
  /** The statement that began it, as an index in the list of origins. */
  origin: number;
  /** Hex digits, two to a byte. */
  mosi: string;
  miso: string;
  shifts: PackedShift[];
  fields?: PackedField[];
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
  /** The accesses between the start of a command to the OCC and its end are parts of the command. */
  command?: 'starts' | 'ends';
}

/** A log that has not changed is left out. */
export interface BusUpdate {
  /** If false, the target has no time, and only `delay` moves the clock. */
  isTimed: boolean;
  /** The origins that are new. Appended to all earlier ones, they make the list that frames index. */
  origins: BusOrigin[];
  /** Of `BusFrame`s. */
  frames?: LogUpdate;
  /** Of `RouteStep`s. */
  accesses?: LogUpdate;
}
