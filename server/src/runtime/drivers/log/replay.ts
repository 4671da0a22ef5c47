// What a run needs in order to replay a log.
import { DEFAULT_ENGINE, STANDARD_DEVICES } from '../../../hardware/board';
import type { TargetName } from '../../../hardware/targets';
import type { RunOptions } from '../../launch';
import type { Run } from '../../run';
import { LogDriver } from './driver';
import type { RegisterLog } from './registerLog';
import { surveyOf, type LogSurvey } from './survey';

export interface ReplayImage {
  readonly hasImage?: boolean;
  readonly imageEngine?: number;
}

export function targetOfLog({ isFromQemu }: RegisterLog): TargetName {
  return isFromQemu ? 'qemu' : 'p10';
}

/** They are for the standard board, with no set-up of its own. */
export function replayOptions(log: RegisterLog, image: ReplayImage = {}): RunOptions {
  const survey = surveyOf(log);
  const { hasImage, imageEngine = mainEngine(survey) } = image;
  const filled = hasImage ? imageEngine : undefined;
  return { imageEngine, driver: (host) => new LogDriver(host, log, survey, filled) };
}

/** The engine that images are of: the default, unless the log uses only other SEEPROMs. */
function mainEngine({ engines }: LogSurvey): number {
  const isUsed = (engine: number): boolean =>
    engines[engine]!.last >= 0 && STANDARD_DEVICES[engine] === 'seeprom';
  return [DEFAULT_ENGINE, ...engines.keys()].find(isUsed) ?? DEFAULT_ENGINE;
}

const STEPS_BETWEEN_REPORTS = 50_000;

/** Runs it to its end, and tells `progressed` now and then what fraction of the log is done. */
export function runReplay({ machine }: Run, progressed?: (fraction: number) => void): void {
  const driver = machine.outsideDriver as LogDriver;
  while (!machine.run(STEPS_BETWEEN_REPORTS)) progressed?.(driver.progress);
}
