// All that changes in a run, as plain data: going back in time is a copy of this and a replay.
import { DEFAULT_ENGINE } from '../hardware/board';
import type { Assembly } from '../language/sequences/assembly';
import type { SystemState } from '../simulator/system';
import type { Origin } from './origin';

/** What the host knows of one engine, and the chip does not. */
export interface EngineNotes {
  /** The sequence that a program's `load` put there. */
  loaded: Assembly | undefined;
  /** The select line that `system_select` has chosen for `peek`, `poke` and `reply`. */
  select: number | undefined;
  /** With `overlap` timing: the access that set the sequencer going, which the host has left behind. */
  startedBy: Origin | undefined;
}

export interface RunState {
  readonly system: SystemState;
  /** The engine that a program's statements address, or that another driver reached last. */
  engine: number;
  readonly engines: EngineNotes[];
  /** The state of each driver, check and library that has any. See `StatePart`. */
  readonly parts: Record<string, unknown>;
  /** The number of steps taken, which names a moment of the run. */
  position: number;
  /** The work done, in steps. Heavy steps add more than 1, so the step limit bounds the time. */
  cost: number;
  accesses: number;
  charactersPrinted: number;
  /** A program's `main` runs first. An outside driver, if there is one, takes over at its end. */
  turn: 'program' | 'outside';
  hasErrors: boolean;
  /** Set when the last driver has ended: how long shifts in progress may still go on. */
  endsByNs: number | undefined;
  outcome: 'finished' | 'failed' | undefined;
}

/** Names a piece of plain data in the run's state, so that it rewinds with everything else. */
export interface StatePart<T> {
  readonly key: string;
  initial(): T;
}

/** The part's data in this state. It is made at its first use. */
export function partOf<T>({ parts }: RunState, part: StatePart<T>): T {
  return (parts[part.key] ??= part.initial()) as T;
}

export function initialRunState(system: SystemState, turn: RunState['turn']): RunState {
  return {
    system,
    engine: DEFAULT_ENGINE,
    engines: system.engines.map(() => ({
      loaded: undefined,
      select: undefined,
      startedBy: undefined,
    })),
    parts: {},
    position: 0,
    cost: 0,
    accesses: 0,
    charactersPrinted: 0,
    turn,
    hasErrors: false,
    endsByNs: undefined,
    outcome: undefined,
  };
}

/** Copies plain objects and arrays. All else in a state is immutable, and is shared. */
export function copyState<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyState) as T;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  // Spreading keeps the object's shape, so that code optimised for it stays so.
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyState(copy[key]);
  return copy;
}
