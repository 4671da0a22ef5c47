// Reads and checks the files that a launch configuration names.
import { SEEPROM_BYTES } from '../hardware/seeprom';
import { analyze, firstError, NO_BOARD } from '../language/program';
import { Launch } from '../runtime/launch';
import type { OutsideContext, OutsideRun } from './launchers/launcher';
import type { LaunchSettings } from './launchSettings';
import { RequestError } from './requestError';

/** Throws if a file cannot be read, or has an error. */
export function prepareLaunch(
  { program: file, image, overrides, options }: LaunchSettings,
  outside: OutsideRun | undefined,
  { files, output }: OutsideContext,
): Launch {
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
  const bytes = image === undefined ? undefined : files.readImage(image, SEEPROM_BYTES);
  return new Launch(program, { ...options, image: bytes, ...outside?.options });
}

function withoutUndefined<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
}
