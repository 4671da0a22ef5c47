// What the commands that take a .spiseq file share.
import fs from 'node:fs';
import path from 'node:path';
import type { DiagnosticCode } from '../language/codes';
import type { Diagnostic } from '../language/diagnostic';
import { analyze, NO_BOARD, type Program } from '../language/program';
import type { Overrides } from '../language/semantics/setup';
import type { SourceFile } from '../language/parse/sourceFile';
import { DiskFiles } from '../node/diskFiles';
import { pathKey } from '../node/paths';
import { reasonFor } from '../node/readFile';
import type { RunOptions } from '../runtime/launch';
import { imageFromFlags, type ImageFlags } from './imageFlags';
import { UsageError } from './status';

export interface ProgramFlags extends Overrides {
  readonly json?: boolean;
  readonly strict?: boolean;
}

export interface SimulatorFlags extends ProgramFlags, ImageFlags {
  readonly maxSteps?: number;
  readonly unitClock?: number;
  readonly fsiUnitClock?: number;
  readonly fsiOverhead?: number;
  readonly select?: number;
  readonly allow?: readonly DiagnosticCode[];
}

const files = new DiskFiles();

/** Throws a `FileError` if the file itself cannot be read. */
export function readSource(file: string): SourceFile {
  return files.readSource(path.resolve(file));
}

export function readProgram(file: string | undefined, { target, via, timing }: Overrides): Program {
  const source = file === undefined ? NO_BOARD : readSource(file);
  return analyze(source, files, { target, via, timing });
}

export function runOptionsOf(flags: SimulatorFlags): RunOptions {
  return {
    maxSteps: flags.maxSteps,
    unitClockMHz: flags.unitClock,
    fsiUnitClockMHz: flags.fsiUnitClock,
    fsiOverheadNs: flags.fsiOverhead,
    image: imageFromFlags(flags),
    imageEngine: flags.engine,
    imageSelect: flags.select,
    allow: flags.allow,
  };
}

/** Hints are for `check` and the editor. */
export function withoutHints({ diagnostics }: Program): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity !== 'hint');
}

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
  const flagsByFile = new Map<string, string>();
  for (const [flag, output] of Object.entries(outputs)) {
    if (output === undefined) continue;
    checkOutput(flag, output, inputs);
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
