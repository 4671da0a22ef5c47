// Starts `main`, or the automatic host, as the flags ask.
import { parsePastedValue } from '../formats/decode';
import type { Program } from '../language/program';
import { LaunchError, type RunOptions } from '../runtime/launch';
import type { Observer } from '../runtime/observer';
import { Run } from '../runtime/run';
import { runOptionsOf, type SimulatorFlags } from './programs';
import { UsageError } from './status';

export interface RunFlags extends SimulatorFlags {
  readonly tdr?: readonly string[];
}

/** The program must have no error. */
export function startRun(
  program: Program,
  flags: RunFlags,
  observer: Observer,
  more?: RunOptions,
): Run {
  const options = { ...runOptionsOf(flags), tdr: flags.tdr?.map(parsePastedValue), ...more };
  return asUsage(() => new Run(program, options, observer));
}

export function asUsage<T>(launch: () => T): T {
  try {
    return launch();
  } catch (error) {
    throw error instanceof LaunchError ? new UsageError(error.message) : error;
  }
}
