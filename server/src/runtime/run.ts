// A whole run, and what came of it.
import { DiagnosticSet, type Diagnostic } from '../language/diagnostic';
import { firstError, type Program } from '../language/program';
import { Launch, type RunOptions } from './launch';
import { Machine } from './machine';
import { combineObservers, type Observer } from './observer';

/** A machine, with what it has reported: each fault once, however often it is met. */
export class Run {
  readonly machine: Machine;
  private readonly found = new DiagnosticSet();

  constructor(program: Program, options: RunOptions = {}, observer: Observer = {}) {
    const reported = (diagnostic: Diagnostic): void => {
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

  get passed(): boolean {
    return this.machine.state.outcome === 'finished';
  }

  toEnd(): this {
    this.machine.run();
    return this;
  }
}

/** What checking runs: `main` and then each test, unless reading has found an error. */
export function runsToCheck(program: Program): RunOptions[] {
  if (firstError(program)) return [];
  return [...(program.main ? [{}] : []), ...program.tests.map((test) => ({ test }))];
}
