// The facts that the Controller view draws. The view itself puts them into words.
import type { Word } from '../hardware/word';
import type { SourceLine } from './panelsBus';

/** What a sequencer is doing. All but the first three are reasons for standing still. */
export type SequencerActivity =
  | 'idle'
  | 'running'
  /** With `overlap` timing: the opcode at the index has begun, and its time has not yet passed. */
  | 'in-progress'
  | 'needs-tdr'
  | 'needs-empty-rdr'
  | 'needs-full-rdr'
  | 'needs-pace'
  | 'missed-too-often'
  | 'error';

/** A sequence that a program has loaded by name. */
export interface NamedSequence {
  name: string;
  /** By index. The last may be the `end`, which stands for the first unused slot. */
  lines: SourceLine[];
}

export interface DeviceSnapshot {
  title: string;
  /** What is left of its write cycle. */
  busyNs: number;
}

/** The frame in progress, or else the latest. */
export interface FrameSnapshot {
  summary: string;
  /** The bytes of its latest shift, as hex digits. */
  mosi: string;
  miso: string;
}

export interface ControllerSnapshot {
  engine: number;
  /** By offset, up to and including `status`. */
  registers: Word[];
  activity: SequencerActivity;
  loopCounters: [number, number];
  /** The next N2 shift must wait for a dummy TDR write. */
  paceOwed: boolean;
  /** If the N2 at the index is joined to an N1: its first TDR byte, and what the N1 received. */
  join?: { tdrOffset: number; heldBytes: number };
  /** How many bytes the latest receive put into RDR. */
  rdrBytes: number;
  /** Absent if `seq` was written as a number, as a C driver or a log does. */
  sequence?: NamedSequence;
  /** `seq` holds the value that it had at power-on, and the sequencer has not run it. */
  isUntouched: boolean;
  /** The mask of the select line that is asserted, or 0. */
  selected: number;
  /** The selected device, or else the one that the sequence will select. */
  device?: DeviceSnapshot;
  frame?: FrameSnapshot;
  /** The side of the port mux that has the wires. Absent if the engine has no mux. */
  muxSide?: 'pib' | 'fsi';
  /** The latest transfer came from the side of the mux that does not have the wires. */
  isCutOff: boolean;
  /** The id of the master whose accesses the driver makes. */
  master: number;
}

export interface ControllerUpdate {
  /** The engine whose opcode is next, or else the one that the driver addresses. */
  activeEngine: number;
  /** The driver is a .spiseq program, so advice may name its statements. */
  isProgram: boolean;
  /** Only those that have changed since the last update. */
  controllers: ControllerSnapshot[];
}

/** Has the effect of `earlier` and then `later`. */
export function mergeControllers(
  earlier: ControllerUpdate | undefined,
  later: ControllerUpdate | undefined,
): ControllerUpdate | undefined {
  if (!earlier || !later) return later ?? earlier;
  const controllers = earlier.controllers.map(
    (old) => later.controllers.find(({ engine }) => engine === old.engine) ?? old,
  );
  return { ...later, controllers };
}
