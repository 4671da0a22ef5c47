// How often each host statement and each opcode ran, and which way each branch went.
import { isBranch } from '../hardware/opcodes';
import type { SourceFile } from '../language/parse/sourceFile';
import { isScope, type Scope, type Statement } from '../language/parse/syntax';
import { flatten } from '../language/parse/walk';
import type { Place, TextFile } from '../language/textFile';
import type { OpcodeStep } from '../simulator/events';
import type { Observer, RunView } from './observer';

export interface Covered {
  readonly place: Place;
  readonly count: number;
  readonly branches?: readonly { readonly label: string; readonly count: number }[];
}

export interface FileCoverage {
  readonly statements: readonly Covered[];
  readonly definitions: readonly (Covered & { readonly name: string })[];
}

interface Counts {
  runs: number;
  /** Into the block, or to the branch's target; and the other way. */
  readonly ways: [number, number];
}

/** It adds up over any number of runs, and programs. */
export class Coverage implements Observer {
  private run!: RunView;
  /** By the offset at which a statement starts. */
  private readonly counts = new Map<TextFile, Map<number, Counts>>();

  attached(run: RunView): void {
    this.run = run;
  }

  statementStarts(statement: Place): void {
    this.countsAt(statement).runs++;
  }

  branched(statement: Place, enters: boolean): void {
    this.countsAt(statement).ways[enters ? 0 : 1]++;
  }

  opcodeTried({ engine, index, byte }: OpcodeStep): void {
    const loaded = this.run.loadedOn(engine);
    const { state } = this.run.system.controller(engine);
    if (!loaded || state.stall) return;
    const counts = this.countsAt(loaded.placeOf(index));
    counts.runs++;
    // Falling through from the last slot finishes the sequence.
    const taken = state.running && state.index !== index + 1;
    if (isBranch(byte)) counts.ways[taken ? 0 : 1]++;
  }

  of(file: SourceFile): FileCoverage {
    const callsOf = (scope: Scope): number =>
      this.countsAt(file.place(runnable(scope)[0] ?? scope.close ?? scope)).runs;
    // The tests themselves are left out. So is `main`, unless a test calls it.
    const scopes = file.statements
      .filter(isScope)
      .filter((scope) => scope.kind !== 'test')
      .filter((scope) => !isMain(scope) || callsOf(scope) > 0);
    const covered = (statement: Statement): Covered => {
      const place = file.place(statement);
      const { runs, ways } = this.countsAt(place);
      const branches = waysOf(statement)?.map((label, way) => ({ label, count: ways[way]! }));
      return { place, count: runs, branches };
    };
    return {
      statements: scopes.flatMap((scope) => runnable(scope).map(covered)),
      definitions: scopes.map((scope) => ({
        name: scope.name.text,
        place: file.place(scope.name),
        count: callsOf(scope),
      })),
    };
  }

  private countsAt({ file, start }: Place): Counts {
    let inFile = this.counts.get(file);
    if (!inFile) this.counts.set(file, (inFile = new Map<number, Counts>()));
    let counts = inFile.get(start);
    if (!counts) inFile.set(start, (counts = { runs: 0, ways: [0, 0] }));
    return counts;
  }
}

function isMain(scope: Scope): boolean {
  return scope.kind === 'routine' && scope.name.text === 'main';
}

function runnable(scope: Scope): Statement[] {
  return flatten(scope.body).filter(({ kind }) => kind !== 'label' && kind !== 'directive');
}

function waysOf(statement: Statement): [string, string] | undefined {
  if (statement.kind === 'if') return ['true', 'false'];
  if (statement.kind === 'while' || statement.kind === 'repeat') return ['another pass', 'done'];
  const branches = statement.kind === 'opcode' && statement.keyword.text.startsWith('bne_');
  return branches ? ['taken', 'not taken'] : undefined;
}
