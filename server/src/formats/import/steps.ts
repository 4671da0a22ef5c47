// A log's entries, with what replaying them has shown.
import { Offset, STATUS } from '../../hardware/registers';
import type { SeepromCommand } from '../../hardware/seeprom';
import { fieldOf, type Word } from '../../hardware/word';
import { isIdleState } from '../../simulator/spi/controllerState';
import type { NoticeCode } from '../../simulator/notices';

/** The registers that a `load` sets. */
export type RegisterSetup = Readonly<Record<'seq' | 'counter' | 'mm' | 'clock', Word>>;

export interface ReplayedAccess {
  readonly kind: 'read' | 'write';
  readonly engine: number;
  readonly offset: number;
  /** What was written, or what the simulator answers. */
  readonly value: Word;
  /** What the log says that a read gave. */
  readonly logged?: Word;
  /** The register just before, in the simulator. */
  readonly previous: Word;
  /** Likewise. */
  readonly status: Word;
  /** What the engine holds just after. */
  readonly setup: RegisterSetup;
  readonly notices: readonly NoticeCode[];
  /** Of a word in TDR or RDR: how many of its bytes went over the bus. */
  bytes: number;
  /** It is the dummy write that N2 reload waits for. */
  readonly paces: boolean;
  /** What a TDR write that starts a transaction asks of a SEEPROM. */
  readonly command?: SeepromCommand;
}

export interface Delay {
  readonly kind: 'delay';
  readonly ns: number;
  /** The log does not have it, but the SEEPROM needs it. */
  readonly assumed?: boolean;
}

export type Step = ReplayedAccess | Delay;

export function isIdle(status: Word): boolean {
  return isIdleState(fieldOf(status, STATUS.sequencer));
}

export const SETUP_OFFSETS: readonly number[] = [
  Offset.seq,
  Offset.counter,
  Offset.mm,
  Offset.clock,
];

export function isReplayedAccess(
  step: Step | undefined,
  kind: ReplayedAccess['kind'],
  offset: number,
): step is ReplayedAccess {
  return step?.kind === kind && step.offset === offset;
}
