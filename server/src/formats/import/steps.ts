// A log's entries, with what their dry run has shown.
import type { SeepromCommand } from '../../hardware/seeprom';
import { type Word } from '../../hardware/word';
import type { DiagnosticCode } from '../../language/codes';
import type { Diagnostic } from '../../language/diagnostic';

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
  /** `status` just before, in the simulator. */
  readonly status: Word;
  /** What the engine holds just after. */
  readonly setup: RegisterSetup;
  /** Of a word in TDR or RDR: how many of its bytes went over the bus. */
  bytes: number;
  /** It is the dummy write that N2 reload waits for. */
  readonly paces: boolean;
  /** The host did not wait for the sequencer, so no statement that waits can stand for it. */
  readonly races: boolean;
  /** The errors that it leads to in the program alone, and not in the log. */
  readonly allowed: readonly DiagnosticCode[];
  /** What a TDR write that starts a transaction asks of a SEEPROM. */
  readonly command?: SeepromCommand;
}

export interface Delay {
  readonly kind: 'delay';
  readonly ns: number;
  /** The log does not have it, but the SEEPROM needs it. */
  readonly assumed?: boolean;
}

export interface CfamWrite {
  readonly kind: 'cfam';
  readonly address: number;
  readonly word: number;
}

/** An error that the log shows, and that the program's accesses would not lead to by themselves. */
export interface ShownError {
  readonly kind: 'error';
  readonly line: number;
  readonly finding: Diagnostic;
}

export type Step = ReplayedAccess | Delay | CfamWrite | ShownError;

export function isReplayedAccess(
  step: Step | undefined,
  kind: ReplayedAccess['kind'],
  offset: number,
): step is ReplayedAccess {
  return step?.kind === kind && step.offset === offset;
}
