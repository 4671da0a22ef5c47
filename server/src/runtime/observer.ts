// What a run tells the world. An event costs nothing unless its method is there.
import type { Word } from '../hardware/word';
import type { Diagnostic } from '../language/diagnostic';
import type { Place } from '../language/textFile';
import type { WaitCondition } from '../language/vocabulary';
import type { SystemListener, NoticeCode } from '../simulator/events';
import type { Machine } from './machine';

export interface Wait {
  readonly condition: WaitCondition;
  /** For `index`. */
  readonly index?: number;
}

/** One access by the host: to a register of `engine`, or with `getcfam` or `putcfam`. */
export interface HostAccess {
  readonly space: 'register' | 'cfam';
  readonly direction: 'read' | 'write';
  readonly engine: number;
  /** A register's offset, or an FSI byte address. */
  readonly address: number;
  /** An FSI word is in `lo`. */
  readonly value: Word;
  readonly startNs: number;
  /** If it reads `status` in order to wait. A real chip would need polling here. */
  readonly wait?: Wait;
}

export interface OpcodeStep {
  readonly engine: number;
  readonly index: number;
  readonly byte: number;
}

export interface Observer extends SystemListener {
  /** Before any other event of this machine. */
  attached?(machine: Machine): void;
  printed?(line: string): void;
  /** Each time that it is met. An error ends the run. */
  reported?(diagnostic: Diagnostic): void;
  /** What the hardware did wrong or ignored, even where `; allow` keeps it from being reported. */
  noticed?(code: NoticeCode, message: string): void;
  statementStarts?(statement: Place): void;
  /** A `let` or a `repeat` has set this variable of the innermost call. */
  assigned?(slot: number): void;
  /** An `if`, `while` or `repeat` enters its block, or does not. */
  branched?(statement: Place, enters: boolean): void;
  /** After the access and its route's details, and before the sequencer moves. */
  accessed?(access: HostAccess): void;
  delayed?(ns: number): void;
  /** After the opcode has run, or has been held. */
  opcodeTried?(step: OpcodeStep): void;
}

const EVENTS = Object.keys({
  selected: 0,
  shifted: 0,
  deselected: 0,
  registerTouched: 0,
  memoryTouched: 0,
  routeDetail: 0,
  attached: 0,
  printed: 0,
  reported: 0,
  noticed: 0,
  statementStarts: 0,
  assigned: 0,
  branched: 0,
  accessed: 0,
  delayed: 0,
  opcodeTried: 0,
} satisfies Record<keyof Observer, 0>) as (keyof Observer)[];

type Handler = (...args: unknown[]) => void;

/** One observer that tells each of these, in order. */
export function combineObservers(...observers: readonly (Observer | undefined)[]): Observer {
  const combined: Partial<Record<keyof Observer, Handler>> = {};
  for (const event of EVENTS) {
    const handlers = observers.flatMap(
      (observer) => (observer?.[event] as Handler | undefined)?.bind(observer) ?? [],
    );
    const tellAll: Handler = (...args) => {
      for (const handler of handlers) handler(...args);
    };
    combined[event] = handlers.length > 1 ? tellAll : handlers[0];
  }
  return combined;
}
