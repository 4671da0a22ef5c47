import { Offset, SequencerState, STATUS } from '../../hardware/registers';
import type { Target } from '../../hardware/targets';
import { fieldOf, ZERO, type Word } from '../../hardware/word';

/** Why the sequencer stands in the middle of a sequence. */
export type Stall =
  // The opcode goes on when the host has done its part.
  | 'needs-tdr'
  | 'needs-empty-rdr'
  | 'needs-full-rdr'
  // After these, only a TDR write makes the sequencer try again.
  | 'needs-pace'
  | 'missed-too-often'
  | 'error';

export interface ControllerState {
  /** By offset. `status` is not among them: `statusWord` puts it together from the other fields. */
  registers: Word[];
  /** Status bits 0 to 7, in place: the flags of TDR and RDR. */
  flags: number;
  /** Status bits 32 to 63. */
  errors: number;
  sequencer: number;
  shifter: number;
  index: number;
  loopCounters: [number, number];

  /** The sequencer has an opcode to run, or a shift to finish, without help from the host. */
  running: boolean;
  stall: Stall | undefined;
  /** The opcode at `index` has been tried before, so this try does not count as a new pass. */
  retrying: boolean;
  /** The opcodes run since the latest access, or since the sequencer last let the host go on. */
  opcodesInARow: number;
  /** With `overlap` timing: the sequencer's own time, which lags behind the host's. */
  timeNs: number;
  /** With `overlap` timing: when the opcode in progress ends, or 0 if none is in progress. */
  busyUntilNs: number;
  n1SinceSelect: boolean;
  /** The next N2 must wait for a dummy TDR write. */
  paceOwed: boolean;
  /** The last opcode was an N1 that joins with the N2 at `index`. */
  joined: boolean;
  /** While `joined`: the TDR byte that the N2 transmits from. */
  joinOffset: number;
  /** While `joined`: what the N1 received. */
  held: number[];
  missesInARow: number;

  /** How many bytes of the word in TDR have gone out. The chip has no such count: it is for checks. */
  tdrBytesTaken: number;
  /** How many bytes the latest delivery put into RDR. This too is only for checks. */
  rdrBytesDelivered: number;
}

export function initialControllerState({ atStart }: Target): ControllerState {
  const registers = new Array<Word>(Offset.status).fill(ZERO);
  registers[Offset.seq] = atStart.seq;
  registers[Offset.clock] = atStart.clock;
  return {
    registers,
    flags: 0,
    errors: 0,
    sequencer: atStart.sequencer,
    shifter: atStart.shifter,
    index: 0,
    loopCounters: [0, 0],
    running: false,
    stall: undefined,
    retrying: false,
    opcodesInARow: 0,
    timeNs: 0,
    busyUntilNs: 0,
    n1SinceSelect: false,
    paceOwed: false,
    joined: false,
    joinOffset: 0,
    held: [],
    missesInARow: 0,
    tdrBytesTaken: 0,
    rdrBytesDelivered: 0,
  };
}

export const RDR_FULL = STATUS.rdrFull.mask;
export const TDR_FULL = STATUS.tdrFull.mask;

/** QEMU starts in state 0, which behaves as idle. */
export function isIdleState(sequencerState: number): boolean {
  return sequencerState <= SequencerState.idle;
}

export function statusWord(state: ControllerState): Word {
  return {
    hi:
      state.flags |
      (state.sequencer << STATUS.sequencer.shift) |
      (state.shifter << STATUS.shifter.shift) |
      (state.index << STATUS.index.shift),
    lo: state.errors,
  };
}

/** Whether this value of `status` shows the sequencer idle. */
export function showsIdle(status: Word): boolean {
  return isIdleState(fieldOf(status, STATUS.sequencer));
}
