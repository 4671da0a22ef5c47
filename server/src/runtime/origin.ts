// Who made an access. It is all that findings, the bus log and the debugger know about a driver.
import type { Place } from '../language/textFile';

/** One level of a call stack: a call in a program, a C function, or the line of a log. */
export interface OriginFrame {
  readonly name: string;
  readonly place: Place;
  /** The whole statement, if `place` is only a part of one. */
  readonly statement?: Place;
  /** It is code that we ship, so a finding stands at its caller. */
  readonly isLibrary?: boolean;
}

/**
 * Gives the frames, the innermost first, and always at least one. It is a function because finding
 * them can be slow, and most are never asked for. It stays valid after its driver has moved on.
 */
export type Origin = () => readonly OriginFrame[];

/** The position of the innermost frame that is the user's own. */
export function userFrameIn(frames: readonly OriginFrame[]): number {
  return Math.max(
    0,
    frames.findIndex(({ isLibrary }) => !isLibrary),
  );
}

export function userStatementOf(origin: Origin): Place {
  const frames = origin();
  const { place, statement } = frames[userFrameIn(frames)]!;
  return statement ?? place;
}
