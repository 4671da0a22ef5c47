// All that changes in a run, as plain data: going back in time is a copy of this and a replay.
import { DEFAULT_ENGINE, ENGINE_COUNT } from '../hardware/board';
import { ZERO, type Word } from '../hardware/word';
import type { Assembly } from '../language/sequences/assembly';
import type { Place } from '../language/textFile';
import type { Value } from '../language/semantics/values';
import type { SystemState } from '../simulator/system';
import type { RoutesState } from '../simulator/routes';
import type { CompiledRoutine } from './code';

export interface CallFrame {
  readonly code: CompiledRoutine;
  /** The instruction that ran last, or is running. */
  at: number;
  next: number;
  readonly locals: (Value | undefined)[];
}

/** What the host knows of one engine, and the chip does not. */
export interface EngineNotes {
  loaded: Assembly | undefined;
  /** Its latest opcode was held, so the next is the same one again. */
  held: boolean;
  /** Whether its sequencer has run since the last `load`. */
  started: boolean;
  /** The bytes that `send` put into the word in TDR. 0 for another word, or once judged. */
  sent: number;
  /** The calls that led to that `send`, if the host has moved on with the word still in use. */
  sender: readonly Place[] | undefined;
}

export interface InterpreterState {
  /** The outermost first. They stay when the run ends, to show where it did. */
  readonly calls: CallFrame[];
  readonly stack: Value[];
  engine: number;
  /** The `load` in progress. */
  loading: Assembly | undefined;
  /** `clock` as the `load` or `reset` in progress has read it. */
  clock: Word;
  /** The `send` in progress, and how much of it is in TDR. */
  sending: Uint8Array;
  sentSoFar: number;
  /** The `recv` in progress: its length, and the bytes that it has read. */
  wanted: number;
  readonly received: number[];
  readonly engines: EngineNotes[];
}

export interface MachineState {
  readonly interpreter: InterpreterState;
  readonly system: SystemState;
  readonly routes: RoutesState;
  /** It rises with every step, and so names a moment of the run. Heavy steps add more than 1. */
  steps: number;
  accesses: number;
  opcodesSinceAccess: number;
  charactersPrinted: number;
  outcome: 'finished' | 'failed' | undefined;
}

export function callOf(
  code: CompiledRoutine,
  args: readonly (Value | undefined)[] = [],
): CallFrame {
  const locals = new Array<Value | undefined>(code.slotCount);
  for (let slot = 0; slot < code.slotCount; slot++) locals[slot] = args[slot];
  return { code, at: 0, next: 0, locals };
}

export function initialState(
  code: CompiledRoutine,
  board: SystemState,
  routes: RoutesState,
): MachineState {
  const engines = Array.from({ length: ENGINE_COUNT }, () => ({
    loaded: undefined,
    held: false,
    started: false,
    sent: 0,
    sender: undefined,
  }));
  return {
    interpreter: {
      calls: [callOf(code)],
      stack: [],
      engine: DEFAULT_ENGINE,
      loading: undefined,
      clock: ZERO,
      sending: new Uint8Array(),
      sentSoFar: 0,
      wanted: 0,
      received: [],
      engines,
    },
    system: board,
    routes,
    steps: 0,
    accesses: 0,
    opcodesSinceAccess: 0,
    charactersPrinted: 0,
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
