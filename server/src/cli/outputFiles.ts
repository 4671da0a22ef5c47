// The files that a command writes: none may replace an input, and a failure is put into words.
import fs from 'node:fs';
import path from 'node:path';
import type { Program } from '../language/program';
import { pathKey } from '../node/paths';
import { reasonFor } from '../node/readFile';
import { dataFilesRead } from './programs';
import { UsageError } from './status';

/** The sources and images that a program reads. */
export function inputsOf({ sources, devices }: Program): string[] {
  return [
    ...sources.all.map((source) => source.path),
    ...devices.flatMap(({ imagePath }) => imagePath ?? []),
  ];
}

/**
 * Refuses, before any work is done, an output that cannot be written, or would replace an input or
 * another output. `outputs` gives each flag's file.
 */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly string[],
): void {
  const allInputs = [...inputs, ...dataFilesRead()];
  const flagsByFile = new Map<string, string>();
  for (const [flag, output] of Object.entries(outputs)) {
    if (output === undefined) continue;
    checkOutput(flag, output, allInputs);
    const file = pathKey(output);
    const other = flagsByFile.get(file);
    if (other)
      throw new UsageError(`${flag} and ${other} both name ${output}. Give each its own file.`);
    flagsByFile.set(file, flag);
  }
}

function checkOutput(flag: string, output: string, inputs: readonly string[]): void {
  const identity = identityOf(output);
  if (identity && inputs.some((input) => identityOf(input) === identity)) {
    throw new UsageError(
      `${flag} would replace ${output}, which this command reads. Choose another file.`,
    );
  }
  if (!identityOf(path.dirname(output))) {
    throw new UsageError(`Cannot write ${output}: there is no folder ${path.dirname(output)}.`);
  }
}

/** Runs `write`, and puts Node's error from it into words. */
export function writing<T>(file: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UsageError(`Cannot write ${file}: ${reasonFor(error)}.`);
  }
}

/** The same for every name and link of one file. */
function identityOf(file: string): string | undefined {
  try {
    const { dev, ino } = fs.statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
