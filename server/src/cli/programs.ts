// What the commands that take a .spiseq file share.
import path from 'node:path';
import type { DiagnosticCode } from '../language/codes';
import type { Diagnostic } from '../language/diagnostic';
import { overriding } from '../language/files';
import type { SourceFile } from '../language/parse/sourceFile';
import { analyze, NO_BOARD, type Program } from '../language/program';
import type { Overrides } from '../language/semantics/setup';
import { DiskFiles } from '../node/diskFiles';
import type { RunOptions } from '../runtime/launch';
import { imageFromFlags, type ImageFlags } from './imageFlags';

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

const disk = new DiskFiles();
const dataFiles = new Set<string>();
const files = overriding(disk, {
  readBytes(file, limit) {
    dataFiles.add(file);
    return disk.readBytes(file, limit);
  },
});

/** What this command's programs have read besides sources and images, as with `file()`. */
export function dataFilesRead(): string[] {
  return [...dataFiles];
}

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
