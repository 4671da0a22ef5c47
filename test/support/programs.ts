// Programs from text, with no disk but the shipped library.
import assert from 'node:assert/strict';
import path from 'node:path';
import { decodeImage, paddedImage } from '../../server/src/formats/image';
import type { Diagnostic } from '../../server/src/language/diagnostic';
import { FileError, LIBRARIES, type Files } from '../../server/src/language/files';
import { analyze, firstError } from '../../server/src/language/program';
import type { Overrides } from '../../server/src/language/semantics/setup';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { describePlace } from '../../server/src/language/textFile';
import { DiskFiles } from '../../server/src/node/diskFiles';
import type { RunOptions } from '../../server/src/runtime/launch';
import { combineObservers, type Observer } from '../../server/src/runtime/observer';
import { Run } from '../../server/src/runtime/run';

const disk = new DiskFiles();

export interface ProgramOptions extends Overrides {
  /** Other files, by their path from the program's folder. */
  files?: Record<string, string | Uint8Array>;
}

export function memoryFiles(contents: ProgramOptions['files'] = {}): Files {
  const read = (file: string) => {
    const content = contents[file.slice(1)];
    if (content === undefined) throw new FileError(file, 'there is no such file');
    return Buffer.from(content);
  };
  return {
    resolve: (from, written) => path.posix.resolve(path.posix.dirname(from), written),
    key: (file) => file,
    library: (name) => disk.library(name),
    readSource: (file) =>
      Object.keys(LIBRARIES).some((name) => disk.library(name) === file)
        ? disk.readSource(file)
        : new SourceFile(file, read(file).toString()),
    readBytes: (file) => new Uint8Array(read(file)),
    readImage: (file, size, format) => {
      const { bytes, warnings } = decodeImage(read(file), size, { format, fileName: file });
      return { bytes: paddedImage(bytes, size), warnings };
    },
  };
}

export function programOf(text: string, options: ProgramOptions = {}) {
  return analyze(new SourceFile('/main.spiseq', text), memoryFiles(options.files), options);
}

export function shown({ place, code, message }: Diagnostic) {
  return `${describePlace(place)}: ${message} [${code}]`;
}

/** The codes of the errors and warnings. A clean program has none. */
export function codesOf(diagnostics: readonly Diagnostic[]) {
  return diagnostics
    .filter(({ severity }) => severity === 'error' || severity === 'warning')
    .map(({ code }) => code);
}

/** Runs `main`, or `options.test`, to its end. Reading must find no error. */
export function run(text: string, options: ProgramOptions & RunOptions = {}, observer?: Observer) {
  const program = programOf(text, options);
  const error = firstError(program);
  assert.equal(error && shown(error), undefined);
  const output: string[] = [];
  const { machine, diagnostics, passed } = new Run(
    program,
    options,
    combineObservers(observer, { printed: (line) => output.push(line) }),
  ).toEnd();
  return { program, machine, passed, output, diagnostics, codes: codesOf(diagnostics) };
}

/** `routine main` around these statements. */
export function main(...lines: string[]) {
  return ['routine main', ...lines, 'end', ''].join('\n');
}

/** The line that holds this text, counted from 1. */
export function lineOf(source: string, text: string) {
  const index = source.split(/\r\n|\r|\n/).findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`The program has no ${text}.`);
  return index + 1;
}
