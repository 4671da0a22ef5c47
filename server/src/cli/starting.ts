// Starts `main`, or the automatic host, as the flags ask.
import { parsePastedValue } from '../formats/decode';
import { SEEPROM_BYTES } from '../hardware/seeprom';
import type { Program } from '../language/program';
import { readImage } from '../node/diskFiles';
import { LaunchError } from '../runtime/launch';
import type { Observer } from '../runtime/observer';
import { Run } from '../runtime/run';
import { runOptionsOf, type SimulatorFlags } from './programs';
import { UsageError } from './status';

export interface RunFlags extends SimulatorFlags {
  readonly image?: string;
  readonly engine?: number;
  readonly tdr?: readonly string[];
}

/** The program must have no error. */
export function startRun(program: Program, flags: RunFlags, observer: Observer): Run {
  const options = {
    ...runOptionsOf(flags),
    image: flags.image === undefined ? undefined : readImage(flags.image, SEEPROM_BYTES),
    imageEngine: flags.engine,
    tdr: flags.tdr?.map(parsePastedValue),
  };
  return asUsage(() => new Run(program, options, observer));
}

export function asUsage<T>(launch: () => T): T {
  try {
    return launch();
  } catch (error) {
    throw error instanceof LaunchError ? new UsageError(error.message) : error;
  }
}
