// Runs `main` and the tests in small steps, so that the server can answer requests in between.
import { DiagnosticSet, type Diagnostic } from '../language/diagnostic';
import type { Program } from '../language/program';
import type { RunOptions } from '../runtime/launch';
import { Run, runsToCheck } from '../runtime/run';

/** The budget in steps. A longer run is cut off with no error, and keeps its findings so far. */
const BUDGET = { run: 5_000_000, file: 50_000_000 } as const;

const STEPS_AT_A_TIME = 1000;

export function* backgroundRun(
  program: Program,
  options: RunOptions,
): Generator<void, Diagnostic[]> {
  const found = new DiagnosticSet();
  let left: number = BUDGET.file;
  for (const entry of runsToCheck(program)) {
    if (left <= 0) break;
    const { machine } = new Run(
      program,
      { ...options, ...entry },
      { reported: (one) => found.add(one) },
    );
    do yield;
    while (!machine.run(STEPS_AT_A_TIME) && machine.state.cost <= BUDGET.run);
    left -= machine.state.cost;
  }
  return found.all;
}
