// Reads and checks the files that a launch configuration names.
import { analyze, firstError, NO_BOARD } from '../language/program';
import { Launch } from '../runtime/launch';
import type { OutsideContext, OutsideRun } from './launchers/launcher';
import { launchImage } from './launchImage';
import type { LaunchSettings } from './launchSettings';
import { RequestError } from './requestError';

/** Throws if a file cannot be read, or has an error. */
export function prepareLaunch(
  settings: LaunchSettings,
  outside: OutsideRun | undefined,
  { files, output }: OutsideContext,
): Launch {
  const { program: file, overrides, options } = settings;
  if (settings.unusedFile) output.say('console', settings.unusedFile);
  const program = analyze(file === undefined ? NO_BOARD : files.readSource(file), files, {
    ...outside?.overrides,
    ...withoutUndefined(overrides),
  });
  const error = firstError(program);
  if (error) {
    output.report(error);
    output.flush();
    const { line, character: column } = error.place.file.positionAt(error.place.start);
    const position = { path: error.place.file.path, line, column };
    throw new RequestError(output.headline(error), position);
  }
  const image = launchImage(settings, files, output);
  return new Launch(program, { ...options, image, ...outside?.options });
}

function withoutUndefined<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
}
