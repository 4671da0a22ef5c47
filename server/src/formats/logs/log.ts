// What every kind of register log comes down to.
import type { RouteName } from '../../hardware/board';
import type { TargetName } from '../../hardware/targets';
import { wordOf, type Word } from '../../hardware/word';
import { cNumber } from '../cNumber';
import { FormatError } from '../formatError';

interface Place {
  readonly engine: number;
  readonly offset: number;
}

export interface LoggedRead extends Place {
  readonly kind: 'read';
  /** A script of commands has no answers. */
  value?: Word;
}

export interface LoggedWrite extends Place {
  readonly kind: 'write';
  readonly value: Word;
  /** If given, the other bits keep their value. */
  readonly mask?: Word;
}

export type LogEntry = LoggedRead | LoggedWrite | { readonly kind: 'delay'; readonly ns: number };

export interface LogFormat {
  /** With its article. */
  readonly title: string;
  readonly example: string;
  /** What may have written it, the likeliest first. */
  targets(hasAnswers: boolean): TargetName[];
  readonly via: RouteName;
  /** Skips each line that it does not know. A read may get its value after it was given out. */
  read(lines: Iterable<[line: string, number: number]>): Iterable<LogEntry>;
}

/** A value in a line that is an access, so that skipping it would change the program. */
export function loggedValue(text: string | undefined, line: number): Word {
  if (!text) throw new FormatError('This access has no value. Was the line cut short?', line);
  const value = cNumber(text);
  if (value !== undefined) return wordOf(value);
  throw new FormatError(`"${text.slice(0, 40)}" is not a 64-bit value, such as 0x2A.`, line);
}
