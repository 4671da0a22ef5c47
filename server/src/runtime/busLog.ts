// The latest frames on all six buses, for the bus view. It is kept in flat rings, so that logging
// allocates nothing, and is cut back when the debugger goes back in time.
import { ENGINE_COUNT } from '../hardware/board';
import { CODEWORD_BYTES } from '../hardware/ecc';
import type { Assembly } from '../language/sequences/assembly';
import type { Place } from '../language/textFile';
import type { Transfer } from '../simulator/events';
import { kindOnWire, type DeviceKind, type FrameBytes } from '../simulator/devices/device';
import type { NoticeCode } from '../simulator/notices';
import type { Observer, RunView } from './observer';
import { userStatementOf } from './origin';

export const FRAMES_KEPT = 1 << 18;
const SHIFTS_KEPT = 1 << 19;

export interface FrameNotice {
  readonly code: NoticeCode;
  readonly message: string;
}

export interface LoggedShift {
  readonly startNs: number;
  readonly bitNs: number;
  readonly length: number;
  /** The opcode that shifted. */
  readonly index: number;
  readonly byte: number;
  /** The position in the run just before that opcode. */
  readonly moment: number;
}

export interface LoggedFrame extends FrameBytes {
  readonly engine: number;
  readonly device: DeviceKind | undefined;
  readonly startNs: number;
  /** Absent while the device is still selected. */
  readonly endNs: number | undefined;
  /** The positions in the run just before the select, and just after the deselect or the latest shift. */
  readonly startMoment: number;
  readonly endMoment: number;
  /** How long the write cycle lasts that the frame started, or 0. */
  readonly writeCycleNs: number;
  /** In the order of their bytes. A frame that had more than `SHIFTS_KEPT` has lost them all. */
  readonly shifts: readonly LoggedShift[];
  /** What `load` had put into the controller when the frame began, if anything. */
  readonly sequence: Assembly | undefined;
  /** The user's statement that began it. */
  readonly statement: Place;
  readonly problems: readonly FrameNotice[];
}

/** A moment in the log, to `rewind` to. It is plain data. */
export interface BusLogMark {
  readonly frames: number;
  readonly shifts: number;
  readonly open: readonly { readonly frame: number; readonly problems: readonly FrameNotice[] }[];
}

const NO_FRAME = -1;
/** `latestFrame` looks no further back than this many frames. */
const FRAMES_SEARCHED = 1024;
const NO_PROBLEMS: readonly FrameNotice[] = [];

// The columns of a row in each ring.
const [START, END, FIRST_SHIFT, END_SHIFT, ENGINE, SELECT] = [0, 1, 2, 3, 4, 5];
const [START_MOMENT, END_MOMENT, BUSY_BEFORE, BUSY_AFTER, FRAME_COLUMNS] = [6, 7, 8, 9, 10];
const [SHIFT_START, BIT_TIME, SHIFT_MOMENT, TIME_COLUMNS] = [0, 1, 2, 3];
const [SHIFT_ENGINE, INDEX, BYTE, LENGTH, MOSI] = [0, 1, 2, 3, 4];
const MISO = MOSI + CODEWORD_BYTES;
const SHIFT_COLUMNS = MISO + CODEWORD_BYTES;

export class BusLog implements Observer {
  /** Frames are numbered from 0 for the whole run. This is one past the latest. */
  frameCount = 0;
  private run!: RunView;
  private shiftCount = 0;
  private oldestFrame = 0;
  private oldestShift = 0;
  private changedFrom = 0;
  private readonly open = new Array<number>(ENGINE_COUNT).fill(NO_FRAME);

  private readonly frames = new Float64Array(FRAMES_KEPT * FRAME_COLUMNS);
  private readonly devices: (DeviceKind | undefined)[] = [];
  private readonly sequences: (Assembly | undefined)[] = [];
  private readonly statements: Place[] = [];
  private readonly problems: (readonly FrameNotice[])[] = [];
  private readonly shiftTimes = new Float64Array(SHIFTS_KEPT * TIME_COLUMNS);
  private readonly shiftBytes = new Uint8Array(SHIFTS_KEPT * SHIFT_COLUMNS);

  /** The frames before this one are forgotten. */
  get firstFrame(): number {
    const lastComplete = this.frameCount - 1;
    while (
      this.oldestFrame < lastComplete &&
      this.cell(this.oldestFrame, FIRST_SHIFT) < this.oldestShift
    ) {
      this.oldestFrame++;
    }
    return this.oldestFrame;
  }

  /** The first frame that is new, or has changed or gone, since the last call. */
  takeChanges(): number {
    const from = Math.max(this.changedFrom, this.firstFrame);
    this.changedFrom = this.frameCount;
    return from;
  }

  /**
   * `number` must be from `firstFrame` up to `frameCount`. With `mostShifts`, a long frame gives only
   * that many of its first shifts, and its last. Its `length` is still the whole.
   */
  frame(number: number, mostShifts = Infinity): LoggedFrame {
    const slot = number % FRAMES_KEPT;
    const engine = this.cell(number, ENGINE);
    const isOpen = this.open[engine] === number;
    const first = this.cell(number, FIRST_SHIFT);
    const end =
      first < this.oldestShift ? first : isOpen ? this.shiftCount : this.cell(number, END_SHIFT);
    const rows: number[] = [];
    let length = 0;
    for (let shift = first; shift < end; shift++) {
      const at = shift % SHIFTS_KEPT;
      if (this.shiftBytes[at * SHIFT_COLUMNS + SHIFT_ENGINE] !== engine) continue;
      length += this.shiftBytes[at * SHIFT_COLUMNS + LENGTH]!;
      rows[Math.min(rows.length, mostShifts)] = at;
    }
    const shifts = rows.map((at) => this.shift(at));
    const startMoment = this.cell(number, START_MOMENT);
    const endNs = this.cell(number, END);
    // A status read during a write cycle leaves the cycle's end where it was.
    const busyUntilNs = this.cell(number, BUSY_AFTER);
    const startsCycle =
      !isOpen && busyUntilNs > Math.max(endNs, this.cell(number, BUSY_BEFORE) + 1);
    return {
      engine,
      device: this.devices[slot],
      startNs: this.cell(number, START),
      endNs: isOpen ? undefined : endNs,
      startMoment,
      endMoment: isOpen
        ? (shifts.at(-1)?.moment ?? startMoment) + 1
        : this.cell(number, END_MOMENT),
      writeCycleNs: startsCycle ? busyUntilNs - endNs : 0,
      shifts,
      length,
      mosi: this.bytesOf(rows, MOSI),
      miso: this.bytesOf(rows, MISO),
      sequence: this.sequences[slot],
      statement: this.statements[slot]!,
      problems: this.problems[slot]!,
    };
  }

  /** The number of the engine's frame in progress, or else of its latest, if that is recent. */
  latestFrame(engine: number): number | undefined {
    const open = this.open[engine]!;
    if (this.isKept(open)) return open;
    const oldest = Math.max(this.firstFrame, this.frameCount - FRAMES_SEARCHED);
    for (let number = this.frameCount - 1; number >= oldest; number--) {
      if (this.cell(number, ENGINE) === engine) return number;
    }
    return undefined;
  }

  mark(): BusLogMark {
    const open = this.open.map((frame) => ({
      frame,
      problems: this.problems[frame % FRAMES_KEPT] ?? NO_PROBLEMS,
    }));
    return { frames: this.frameCount, shifts: this.shiftCount, open };
  }

  rewind({ frames, shifts, open }: BusLogMark): void {
    this.frameCount = frames;
    this.shiftCount = shifts;
    this.oldestFrame = Math.min(this.oldestFrame, frames);
    this.oldestShift = Math.min(this.oldestShift, shifts);
    this.touch(frames);
    for (const [engine, { frame, problems }] of open.entries()) {
      this.open[engine] = frame;
      if (this.isKept(frame)) this.problems[this.touch(frame)] = problems;
    }
  }

  attached(run: RunView): void {
    this.run = run;
  }

  selected(engine: number, line: number): void {
    const { run, frames } = this;
    const number = (this.open[engine] = this.frameCount++);
    const slot = this.touch(number);
    this.oldestFrame = Math.max(this.oldestFrame, this.frameCount - FRAMES_KEPT);
    frames[slot * FRAME_COLUMNS + START] = run.system.timeNs;
    frames[slot * FRAME_COLUMNS + FIRST_SHIFT] = this.shiftCount;
    frames[slot * FRAME_COLUMNS + ENGINE] = engine;
    frames[slot * FRAME_COLUMNS + SELECT] = line;
    frames[slot * FRAME_COLUMNS + START_MOMENT] = this.momentBeforeStep;
    frames[slot * FRAME_COLUMNS + BUSY_BEFORE] = this.busyUntilNs(engine, line);
    this.devices[slot] = kindOnWire(run.system.controller(engine).bus.deviceOn(line));
    this.sequences[slot] = run.loadedOn(engine);
    this.statements[slot] = userStatementOf(run.origin);
    this.problems[slot] = NO_PROBLEMS;
  }

  shifted({ engine, length, mosi, miso, startNs, bitNs }: Transfer): void {
    const frame = this.open[engine]!;
    if (!this.isKept(frame)) return;
    this.touch(frame);
    const { shiftBytes } = this;
    const { state, sequencer } = this.run.system.controller(engine);
    const at = this.shiftCount++ % SHIFTS_KEPT;
    const row = at * SHIFT_COLUMNS;
    this.oldestShift = Math.max(this.oldestShift, this.shiftCount - SHIFTS_KEPT);
    this.shiftTimes[at * TIME_COLUMNS + SHIFT_START] = startNs;
    this.shiftTimes[at * TIME_COLUMNS + BIT_TIME] = bitNs;
    this.shiftTimes[at * TIME_COLUMNS + SHIFT_MOMENT] = this.momentBeforeStep;
    shiftBytes[row + SHIFT_ENGINE] = engine;
    shiftBytes[row + INDEX] = state.index;
    shiftBytes[row + BYTE] = sequencer.opcode;
    shiftBytes[row + LENGTH] = length;
    for (let i = 0; i < length; i++) {
      shiftBytes[row + MOSI + i] = mosi[i]!;
      shiftBytes[row + MISO + i] = miso[i]!;
    }
  }

  deselected(engine: number): void {
    const frame = this.open[engine]!;
    this.open[engine] = NO_FRAME;
    if (!this.isKept(frame)) return;
    const row = this.touch(frame) * FRAME_COLUMNS;
    this.frames[row + END] = this.run.system.timeNs;
    this.frames[row + END_SHIFT] = this.shiftCount;
    this.frames[row + END_MOMENT] = this.run.state.position;
    this.frames[row + BUSY_AFTER] = this.busyUntilNs(engine, this.cell(frame, SELECT));
  }

  noticed(code: NoticeCode, message: string, engine: number): void {
    const frame = this.open[engine]!;
    if (!this.isKept(frame)) return;
    const slot = this.touch(frame);
    const known = this.problems[slot]!;
    if (!known.some((problem) => problem.code === code))
      this.problems[slot] = [...known, { code, message }];
  }

  private get momentBeforeStep(): number {
    return Math.max(0, this.run.state.position - 1);
  }

  private busyUntilNs(engine: number, line: number): number {
    const { system } = this.run;
    return system.timeNs + (system.controller(engine).bus.deviceOn(line)?.busyNs ?? 0);
  }

  private shift(at: number): LoggedShift {
    const { shiftTimes, shiftBytes } = this;
    return {
      startNs: shiftTimes[at * TIME_COLUMNS + SHIFT_START]!,
      bitNs: shiftTimes[at * TIME_COLUMNS + BIT_TIME]!,
      moment: shiftTimes[at * TIME_COLUMNS + SHIFT_MOMENT]!,
      length: shiftBytes[at * SHIFT_COLUMNS + LENGTH]!,
      index: shiftBytes[at * SHIFT_COLUMNS + INDEX]!,
      byte: shiftBytes[at * SHIFT_COLUMNS + BYTE]!,
    };
  }

  private bytesOf(rows: readonly number[], column: number): Uint8Array {
    const bytes: number[] = [];
    for (const at of rows) {
      const row = at * SHIFT_COLUMNS;
      for (let i = 0; i < this.shiftBytes[row + LENGTH]!; i++)
        bytes.push(this.shiftBytes[row + column + i]!);
    }
    return new Uint8Array(bytes);
  }

  private isKept(frame: number): boolean {
    return frame >= this.oldestFrame;
  }

  /** Notes that the frame changes, and gives its slot in the rings. */
  private touch(frame: number): number {
    if (frame < this.changedFrom) this.changedFrom = frame;
    return frame % FRAMES_KEPT;
  }

  private cell(frame: number, column: number): number {
    return this.frames[(frame % FRAMES_KEPT) * FRAME_COLUMNS + column]!;
  }
}
