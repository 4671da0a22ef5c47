// Whatever makes the accesses of a run: a program, a log, or an outside process.
import type { DiagnosticCode } from '../language/codes';
import type { Observer } from './observer';
import type { Origin } from './origin';

/**
 * - `statement`: a place where a debugger may stop.
 * - `action`: the middle of a statement.
 * - `waiting`: it has no access to make yet.
 */
export type DriverStep = 'statement' | 'action' | 'waiting';

/**
 * A driver keeps all that changes in a `StatePart`, since going back in time makes a new driver on
 * a copy of an earlier state. From there it must take the same steps again.
 */
export interface Driver {
  readonly next: DriverStep;
  /** The step in progress, or else the latest. Before the first, it is the driver's start. */
  readonly origin: Origin;
  /** The step that comes next, while `next` is `statement`. */
  readonly upcoming: Origin;
  /** It hears each event of the run before any other observer does. */
  readonly observer?: Observer;
  /** Makes at most one access, so that the sequencers can move before the next. */
  step(): void;
  /** Whether to leave out a finding with this code, since the driver cannot be sure of it. */
  excuses?(code: DiagnosticCode): boolean;
  /** Settles once `next` is no longer `waiting`. A driver that never waits needs none. */
  whenReady?(): Promise<void>;
}
