// What a run tells the world. An event costs nothing unless its method is there.
import type { Word } from '../hardware/word';
import type { Diagnostic } from '../language/diagnostic';
import type { Scope } from '../language/parse/syntax';
import type { Assembly } from '../language/sequences/assembly';
import type { Place } from '../language/textFile';
import type { WaitCondition } from '../language/vocabulary';
import type { SystemListener } from '../simulator/events';
import type { NoticeCode } from '../simulator/notices';
import type { System } from '../simulator/system';
import type { Origin } from './origin';
import type { RunState } from './state';

/** Whom a message is worded for: the author of a program, or someone who writes the registers. */
export type Audience = 'program' | 'registers';

/** What an observer may look at. */
export interface RunView {
  readonly system: System;
  readonly state: RunState;
  readonly audience: Audience;
  /** The access that is to blame for what is happening now. */
  readonly origin: Origin;
  /** The engine whose opcode this step is. It is `NO_ENGINE` during a step of the driver. */
  readonly steppingEngine: number;
  /** The sequence that the engine holds, unless a raw write has replaced what `load` put there. */
  loadedOn(engine: number): Assembly | undefined;
  /** `read_block[3]`, or `seq[3]` for a sequence that was written as a number. */
  slotName(engine: number, index: number): string;
}

export interface Wait {
  readonly condition: WaitCondition;
  /** For `index`. */
  readonly index?: number;
}

/** One access by a driver. */
export interface HostAccess {
  /**
   * `scom` is a SCOM address that is no register of a controller, and `mapped` is a mapped read. A
   * `message` is a whole exchange by the BMC's software, such as a chip-op, and has only its `text`.
   */
  readonly space: 'register' | 'cfam' | 'scom' | 'mapped' | 'message';
  readonly text?: string;
  readonly direction: 'read' | 'write';
  readonly engine: number;
  /** A register's offset, or else the address in its space. */
  readonly address: number;
  /** An FSI word is in `lo`. */
  readonly value: Word;
  readonly startNs: number;
  /** If it reads `status` in order to wait. A real chip would need polling here. */
  readonly wait?: Wait;
}

export interface Observer extends Omit<SystemListener, 'noticed'> {
  /** Before any other event of this run. Going back in time attaches a new one. */
  attached?(run: RunView): void;
  printed?(line: string): void;
  /** Each time that it is met. */
  reported?(diagnostic: Diagnostic): void;
  /** What the hardware did wrong or ignored, even where `; allow` keeps it from being reported. */
  noticed?(code: NoticeCode, message: string, engine: number): void;
  /** A program's statement, or an outside driver's access, is about to run. */
  statementStarts?(statement: Place): void;
  /** A `let` or a `repeat` has set this variable of a routine or a test. */
  assigned?(scope: Scope, slot: number): void;
  /** An `if`, `while` or `repeat` enters its block, or does not. */
  branched?(statement: Place, enters: boolean): void;
  /** After the access and its route's details, and before the sequencer moves. */
  accessed?(access: HostAccess): void;
  /** The read of `status` that was just made is a program's `wait`. */
  waited?(engine: number, wait: Wait): void;
  delayed?(ns: number): void;
  /** The last driver has reached its end. Findings can still be reported. */
  finishing?(): void;
}

/** Each combined observer starts as a copy of this, which gives them all one shape that V8 reads fast. */
const SILENT: Readonly<Record<keyof Observer, undefined>> = {
  selected: undefined,
  shifted: undefined,
  deselected: undefined,
  registerTouched: undefined,
  registerWritten: undefined,
  memoryTouched: undefined,
  routeDetail: undefined,
  opcodeTried: undefined,
  attached: undefined,
  printed: undefined,
  reported: undefined,
  noticed: undefined,
  statementStarts: undefined,
  assigned: undefined,
  branched: undefined,
  accessed: undefined,
  waited: undefined,
  delayed: undefined,
  finishing: undefined,
};
const EVENTS = Object.keys(SILENT) as (keyof Observer)[];

/** No event has more than four arguments, and naming them is faster than a rest parameter. */
type Handler = (a: unknown, b: unknown, c: unknown, d: unknown) => void;

function both(first: Handler, second: Handler): Handler {
  return (a, b, c, d) => {
    first(a, b, c, d);
    second(a, b, c, d);
  };
}

/** One observer that tells each of these, in order. */
export function combineObservers(...observers: readonly (Observer | undefined)[]): Observer {
  const combined: Record<keyof Observer, Handler | undefined> = { ...SILENT };
  for (const event of EVENTS) {
    const handlers = observers.flatMap(
      (observer) => (observer?.[event] as Handler | undefined)?.bind(observer) ?? [],
    );
    combined[event] = handlers.length > 0 ? handlers.reduce(both) : undefined;
  }
  return combined as Observer;
}
