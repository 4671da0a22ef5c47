// Reads a launch configuration, which a person wrote and nothing has checked.
import { parsePastedValue } from '../formats/decode';
import { ROUTES, TIMINGS } from '../hardware/board';
import { listed } from '../hardware/notation';
import { TARGETS } from '../hardware/targets';
import { wordOf, type Word } from '../hardware/word';
import type { Overrides } from '../language/semantics/setup';
import { IMAGE_FORMATS, type ImageFormat } from '../protocol/imageFormat';
import type { RunOptions } from '../runtime/launch';
import type { Renames } from './fileChanges';
import { OUTSIDE_LAUNCHERS } from './launchers';
import type { OutsideContext, OutsideRun } from './launchers/launcher';
import { absolutePath } from '../node/paths';
import { list, RequestError, text, wholeNumber } from './requestError';

export interface LaunchSettings {
  /** For an outside driver this is its board, and may be absent. */
  readonly program: string | undefined;
  readonly startOutside?: (context: OutsideContext) => OutsideRun;
  /** Says so, if the configuration names a file that plays no part in this kind of run. */
  readonly unusedFile: string | undefined;
  readonly image: string | undefined;
  readonly imageFormat: ImageFormat | undefined;
  /** With `auto`, it does so unless the run can reach a breakpoint. */
  readonly stopOnEntry: boolean | 'auto';
  readonly noDebug: boolean;
  readonly overrides: Overrides;
  readonly options: RunOptions;
}

type Reader<T> = (value: unknown, name: string) => T;

export function readLaunchSettings(
  given: Record<string, unknown>,
  renames: Renames,
): LaunchSettings {
  const optional = <T>(name: string, read: Reader<T>): T | undefined =>
    given[name] === undefined || given[name] === null ? undefined : read(given[name], name);
  const folder = optional('cwd', text);
  const file: Reader<string> = (value, name) =>
    renames.ofConfigured(absolutePath(text(value, name), folder));
  const [launcher, second] = OUTSIDE_LAUNCHERS.filter(
    ({ attribute }) => given[attribute] !== undefined,
  );
  if (launcher && second) {
    throw new RequestError(
      `The launch configuration has both "${launcher.attribute}" and "${second.attribute}". Remove one.`,
    );
  }
  if (!given.program && !launcher) {
    throw new RequestError('The launch configuration needs "program": the .spiseq file to run.');
  }
  return {
    program: launcher ? optional('board', file) : file(given.program, 'program'),
    startOutside: launcher && ((context) => launcher.start(given, context)),
    unusedFile: unusedFileIn(given, launcher?.attribute),
    image: optional('image', file),
    imageFormat: optional('imageFormat', keyOf(IMAGE_FORMATS)),
    stopOnEntry: given.stopOnEntry === 'auto' ? 'auto' : (optional('stopOnEntry', flag) ?? false),
    noDebug: optional('noDebug', flag) ?? false,
    overrides: {
      target: optional('target', keyOf(TARGETS)),
      via: optional('via', keyOf(ROUTES)),
      timing: optional('timing', keyOf(TIMINGS)),
    },
    options: {
      test: optional('test', text),
      tdr: optional('tdr', (value, name) => list(value as unknown[], name).map(tdrWord)),
      imageEngine: optional('imageEngine', (value, name) => wholeNumber(value, name, 0)),
      imageSelect: optional('imageSelect', (value, name) => wholeNumber(value, name, 1)),
      maxSteps: optional('maxSteps', (value, name) => wholeNumber(value, name, 1)),
      unitClockMHz: optional('unitClockMHz', megahertz),
      fsiUnitClockMHz: optional('fsiUnitClockMHz', megahertz),
    },
  };
}

function unusedFileIn(given: Record<string, unknown>, outside?: string): string | undefined {
  if (outside && given.program) {
    return `"program" is not used, since "${outside}" takes its place. To set the board up with a .spiseq file, name that as "board".`;
  }
  if (outside || !given.board) return undefined;
  const attributes = listed(OUTSIDE_LAUNCHERS.map(({ attribute }) => `"${attribute}"`));
  return `"board" is not used, since a program describes its own board. It goes with ${attributes}.`;
}

function flag(value: unknown, name: string): boolean {
  if (typeof value === 'boolean') return value;
  throw new RequestError(`"${name}" must be true or false, not ${JSON.stringify(value)}.`);
}

function keyOf<Key extends string>(table: Record<Key, unknown>): Reader<Key> {
  return (value, name) => {
    const word = text(value, name).toLowerCase();
    if (Object.hasOwn(table, word)) return word as Key;
    const words = listed(Object.keys(table));
    throw new RequestError(`"${name}" must be ${words}, not ${JSON.stringify(value)}.`);
  };
}

function megahertz(value: unknown, name: string): number {
  if (typeof value === 'number' && value >= 0.001 && value <= 1e6) return value;
  throw new RequestError(
    `"${name}" must be a frequency in MHz, such as 533.25, not ${JSON.stringify(value)}.`,
  );
}

function tdrWord(value: unknown): Word {
  if (typeof value === 'string') return parsePastedValue(value);
  if (Number.isSafeInteger(value) && (value as number) >= 0) return wordOf(BigInt(value as number));
  throw new RequestError(
    `"tdr" cannot hold ${JSON.stringify(value)}. JSON numbers lose the low bits of a 64-bit word, so give each as a string: "0x0300000000000000".`,
  );
}
