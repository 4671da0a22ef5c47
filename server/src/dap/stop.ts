// Why a run has stopped.
import type { Diagnostic } from '../language/diagnostic';
import type { BreakpointReason } from './breakpoints/breakpoint';
import type { OpcodePosition } from './frames';

export interface Stop {
  /** `end` ends the session, and is not sent as a `stopped` event. */
  readonly reason: BreakpointReason | 'entry' | 'step' | 'goto' | 'pause' | 'exception' | 'end';
  readonly description?: string;
  readonly hitBreakpointIds?: number[];
  /** An error that has ended the run, or a warning that the next step gives. */
  readonly diagnostic?: Diagnostic;
  /** The opcode that gave the error, if one did. */
  readonly failedSlot?: OpcodePosition;
}

/** Moves the run to its next stop. It yields often, so that the session can answer requests. */
export type Execution = Generator<void, Stop>;
