// Firmware and QEMU disagree about the controller in places. A target picks the source to follow.
import { SequencerState, ShifterState, STATUS, type Field } from './registers';
import { wordOf, ZERO, type Word } from './word';

export type TargetName = 'p10' | 'p10_secure' | 'qemu';

export interface Target {
  readonly name: TargetName;
  readonly summary: string;
  readonly atStart: {
    readonly seq: Word;
    readonly clock: Word;
    readonly sequencer: number;
    readonly shifter: number;
  };
  /** The masks that `select` takes. */
  readonly selectMasks: readonly number[];
  readonly selectErrorFlag?: Field;
  readonly sequencerErrorFlag: Field;
  /** If not, running clears the sequencer error, and a TDR write clears TDR underrun. */
  readonly stickyFlags: boolean;
  /** Whether writing a full TDR, or reading an empty RDR, sets its status bit. */
  readonly flagsHostMistakes: boolean;
  /** `clears`: a 0 clears that flag. `copies`: the two overrun flags take bits 3 and 7. */
  readonly statusWrite: 'clears' | 'copies';
  /** If given, a reset only puts this into `clock`, and leaves the sequencer alone. */
  readonly clockAfterReset?: Word;
  /** If not, ECC mode `check` only drops the check byte. */
  readonly correctsEcc: boolean;
  /** `bne_rdr` halts after this many misses in a row. */
  readonly missLimit: number;
  /** Whether accesses, shifts and write cycles take time. */
  readonly timed: boolean;
  /** Whether several receives in a row can overrun RDR unless they are paced. */
  readonly needsPacing: boolean;
  /** Whether the lock and mapped reads work. If not, their bits are only stored. */
  readonly shared: boolean;
  /** Secure mode: no counted loops, one receive a transaction, no writes through the SBE. */
  readonly secure: boolean;
}

const P10: Target = {
  name: 'p10',
  summary: 'Power10, as its firmware shows it. The default.',
  atStart: {
    seq: wordOf(0x1134491000000000n),
    clock: wordOf(0x0344000000000000n),
    sequencer: SequencerState.idle,
    shifter: ShifterState.idle,
  },
  selectMasks: [1, 2, 4, 8],
  selectErrorFlag: STATUS.selectError,
  sequencerErrorFlag: STATUS.sequencerError,
  stickyFlags: true,
  flagsHostMistakes: true,
  statusWrite: 'clears',
  correctsEcc: true,
  missLimit: Infinity,
  timed: true,
  needsPacing: true,
  shared: true,
  secure: false,
};

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  p10: P10,
  p10_secure: {
    ...P10,
    name: 'p10_secure',
    summary: 'Power10 in secure mode, as shipped systems run: no counted loops.',
    secure: true,
  },
  qemu: {
    name: 'qemu',
    summary: "QEMU 10.0's model: one select line, no time, no ECC checking.",
    atStart: { seq: ZERO, clock: ZERO, sequencer: 0, shifter: 0 },
    selectMasks: [1],
    sequencerErrorFlag: STATUS.sequencerParity,
    stickyFlags: false,
    flagsHostMistakes: false,
    statusWrite: 'copies',
    clockAfterReset: wordOf(0x0084000000000000n),
    correctsEcc: false,
    missLimit: 16,
    timed: false,
    needsPacing: false,
    shared: false,
    secure: false,
  },
};

export const DEFAULT_TARGET = P10;
