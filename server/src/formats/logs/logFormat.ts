// What the reader of one kind of log gets and gives.
import { wordOf, type Word } from '../../hardware/word';
import type { AccessEntry, LoggedRoute } from '../../runtime/drivers/log/registerLog';
import { cNumber } from '../cNumber';
import { FormatError } from '../formatError';

/** An access as one line has it. It may be to any unit of any processor. */
export interface LineAccess {
  readonly kind: AccessEntry['kind'];
  readonly route: LoggedRoute;
  readonly address: number;
  readonly processor: number | undefined;
  readonly value?: Word;
  readonly mask?: Word;
}

/** An access whose outcome a later line may tell. */
export interface PendingAccess {
  answer(value: Word): void;
  /** `evidence` is what the log says of it. */
  fail(evidence: string): void;
}

/** Takes what a reader finds in the current line. */
export interface LogSink {
  access(access: LineAccess): PendingAccess;
  /** Notes that the log reaches this processor, and says whether its accesses are kept. */
  isReplayed(access: LineAccess): boolean;
  delay(ns: number): void;
  /** An access has failed, and the message says all that is known of it. */
  failure(message: string, processor: number | undefined): void;
  /** The line has an access to a chip that is not a processor. */
  otherUnit(): void;
}

/**
 * Returns the title of the kind of log that the line is from, or nothing if it does not know the
 * line. It throws a `FormatError` for a line that it knows but cannot read.
 */
export type LineReader = (text: string) => string | undefined;

export interface LogFormat {
  /** A line of each kind of log that it reads, by the title of that kind. */
  readonly examples: Readonly<Record<string, string>>;
  reader(sink: LogSink): LineReader;
}

/** A number as C writes it: `0x2A`, `42` or `052`. */
export function cWord(text: string | undefined): Word {
  if (text?.length === 18 && FULL_WORD.test(text)) return fullWord(text, 2);
  const value = cNumber(present(text));
  if (value === undefined) throw notAValue(text!);
  return wordOf(value);
}

/** Hex digits, with or without `0x`. */
export function bareHexWord(text: string | undefined): Word {
  const digits = HEX_DIGITS.exec(present(text))?.[1];
  if (digits === undefined) throw notAValue(text!);
  return fullWord(digits.padStart(16, '0'), 0);
}

/** For a tool that prints every digit, so that a shorter value has been cut off. */
export function printedWord(text: string | undefined, digits = 16): Word {
  const word = bareHexWord(text);
  if (text!.replace(/^0x/i, '').length >= digits) return word;
  throw new FormatError(`"${text!}" has fewer than ${digits} digits. Was the line cut short?`);
}

const FULL_WORD = /^0x[\da-f]{16}$/i;
const HEX_DIGITS = /^(?:0x)?([\da-f]{1,16})$/i;

function fullWord(text: string, start: number): Word {
  return { hi: hexHalf(text, start), lo: hexHalf(text, start + 8) };
}

/** This is several times faster than `parseInt` on a slice, and a log has millions of values. */
function hexHalf(text: string, start: number): number {
  let value = 0;
  for (let at = start; at < start + 8; at++) {
    const code = text.charCodeAt(at);
    value = (value << 4) | ((code & 0xf) + (code > 0x39 ? 9 : 0));
  }
  return value;
}

function present(text: string | undefined): string {
  if (!text) throw new FormatError('This access has no value. Was the line cut short?');
  return text;
}

function notAValue(text: string): FormatError {
  return new FormatError(`"${text.slice(0, 40)}" is not a 64-bit value, such as 0x2A.`);
}
