// The board and the options with which a log is run.
import { DEFAULT_ENGINE, DEFAULT_SELECT, SELECT_LINES, STANDARD_DEVICES } from '../../../hardware/board';
import { FileError, type Files } from '../../../language/files';
import { SourceFile } from '../../../language/parse/sourceFile';
import { analyze, type Program } from '../../../language/program';
import type { Overrides } from '../../../language/semantics/setup';
import type { RunOptions } from '../../launch';
import { LogDriver } from './driver';
import type { RegisterLog } from './registerLog';
import { surveyOf, type LogSurvey } from './survey';

export interface Replay {
  readonly board: Program;
  readonly options: RunOptions;
}

function refuse(path: string): never {
  throw new FileError(path, 'the board of a replay has no files');
}

const NO_FILES: Files = { resolve: refuse, library: refuse, readSource: refuse, readBytes: refuse, readImage: refuse };

export function replayOf(log: RegisterLog, overrides: Overrides = {}, options: RunOptions = {}, survey = surveyOf(log)): Replay {
  const { target = log.isFromQemu ? 'qemu' : 'p10', via, timing } = overrides;
  const board = analyze(new SourceFile('(no board)', stubsFor(survey)), NO_FILES, { target, via, timing });
  const imageEngine = options.imageEngine ?? mainEngine(survey);
  const image = options.image && { engine: imageEngine, length: options.image.length };
  return { board, options: { ...options, imageEngine, driver: (host) => new LogDriver(host, log, survey, image) } };
}

/** Where the log shows a device that the standard board lacks, a stub stands for it. */
function stubsFor({ engines }: LogSurvey): string {
  const directives = engines.flatMap(({ answering }, engine) =>
    SELECT_LINES.filter((select) => answering & select)
      .filter((select) => select !== DEFAULT_SELECT || !STANDARD_DEVICES[engine])
      .map((select) => `.device stub, engine = ${engine}, select = ${select}`),
  );
  return directives.join('\n');
}

/** The engine that images are of: the default, unless the log uses only other SEEPROMs. */
function mainEngine({ engines }: LogSurvey): number {
  const isUsed = (engine: number): boolean => engines[engine]!.last >= 0 && STANDARD_DEVICES[engine] === 'seeprom';
  return [DEFAULT_ENGINE, ...engines.keys()].find(isUsed) ?? DEFAULT_ENGINE;
}
