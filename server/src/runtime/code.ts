// Host code in the flat form that the machine runs.
import type { Place } from '../language/textFile';
import type { SourceFile } from '../language/parse/sourceFile';
import type { Scope } from '../language/parse/syntax';
import type { Interpreter } from './drivers/program/interpreter';

/** It makes at most one access, so that the sequencer can move before the next. */
export interface Instruction {
  readonly run: (host: Interpreter) => void;
  /** Where a fault in it is shown: a statement, or a part of one. */
  readonly place: Place;
  /** The whole statement. */
  readonly statement: Place;
  /** It is the statement's first, where a debugger may stop. */
  readonly starts: boolean;
}

/** A routine, a test, or the automatic host. It is immutable, so snapshots share it. */
export class CompiledRoutine {
  constructor(
    readonly name: string,
    readonly file: SourceFile,
    readonly scope: Scope,
    readonly instructions: readonly Instruction[],
    /** The named locals come first, each at its `slot`. The rest count loops. */
    readonly slotCount: number,
  ) {}
}
