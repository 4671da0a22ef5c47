// A whole run, and what came of it.
import { DiagnosticSet, type Diagnostic } from '../language/diagnostic';
import { firstError, type Program } from '../language/program';
import { Launch, type RunOptions } from './launch';
import { Machine } from './machine';
import { combineObservers, type Observer } from './observer';
import { describePlace } from '../language/textFile';

/** A machine, with what it has reported: each finding once, however often it is met. */
export class Run {
  readonly machine: Machine;
  private readonly found = new DiagnosticSet();
  private readonly counts = new Map<string, number>();

  constructor(program: Program, options: RunOptions = {}, observer: Observer = {}) {
    const reported = (diagnostic: Diagnostic): void => {
      this.counts.set(keyOf(diagnostic), this.timesMet(diagnostic) + 1);
      if (this.found.add(diagnostic)) observer.reported?.(diagnostic);
    };
    this.machine = new Machine(new Launch(program, options), {
      ...combineObservers(observer),
      reported,
    });
  }

  get diagnostics(): Diagnostic[] {
    return this.found.all;
  }

  /** How often the run has met this code at this place. */
  timesMet(diagnostic: Diagnostic): number {
    return this.counts.get(keyOf(diagnostic)) ?? 0;
  }

  get passed(): boolean {
    return this.machine.state.outcome === 'finished';
  }

  toEnd(): this {
    this.machine.run();
    return this;
  }
}

function keyOf({ code, place }: Diagnostic): string {
  return `${code} ${describePlace(place)}`;
}

/** What checking runs: `main` and then each test, unless there is a static error. */
export function runsToCheck(program: Program): RunOptions[] {
  if (firstError(program)) return [];
  return [...(program.main ? [{}] : []), ...program.tests.map((test) => ({ test }))];
}
