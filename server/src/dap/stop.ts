// Why a run stands still.
import type { Diagnostic } from '../language/diagnostic';
import type { Reason } from './breakpoints/breakpoint';
import type { OpcodePosition } from './frames';

export interface Stop {
  /** `end` is the end of the session, and no stop for the client. */
  readonly reason: Reason | 'entry' | 'step' | 'pause' | 'exception' | 'end';
  readonly description?: string;
  readonly hitBreakpointIds?: number[];
  /** An error that has ended the run, or a warning that the next step gives. */
  readonly diagnostic?: Diagnostic;
  /** The opcode that gave the error, if one did. */
  readonly failedSlot?: OpcodePosition;
}

/** It yields often, so that its driver can answer requests in between. */
export type Motion = Generator<void, Stop>;
