// A subject is a kind of value that `decode` explains.
import { wordOf, type Word } from '../../hardware/word';
import { evaluateCExpression } from '../cExpression';
import { parsePastedValue, type DecodedField } from '../decode';
import { FormatError } from '../formatError';

export interface Explanation {
  /** The subject and its value: `status 0x8001001000000000`. */
  readonly heading: string;
  /** What matters most, in a sentence or two. */
  readonly summary: string;
  /** The table's rows. Those that are 0 are left out, unless `all` is asked for or 0 has a meaning. */
  readonly fields?: readonly DecodedField[];
  /** Lines to follow the table. */
  readonly details?: readonly string[];
  /** What `--json` prints. */
  readonly json: object;
}

export interface Subject {
  /** In lower case. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One line, for a list to choose from. */
  readonly description: string;
  readonly example: string;
  /** Throws a `FormatError` for what is no value of this subject. */
  explain(pasted: string): Explanation;
}

/** A hex value as people paste it, or a constant expression from C. */
export function pastedWord(pasted: string): Word {
  if (!/[()|&^~*]|<<|>>|\w\s*\+/.test(pasted)) return parsePastedValue(pasted);
  return wordOf(evaluateCExpression(pasted.trim().replace(/[,;]$/, '')));
}

/** The same, for a value of 32 bits. SCOM gives such a value in the upper half of its word. */
export function pastedHalfWord(pasted: string): number {
  const { hi, lo } = pastedWord(pasted);
  if (hi === 0 || lo === 0) return (hi | lo) >>> 0;
  throw new FormatError(`"${pasted.trim()}" has more than the 32 bits of this value.`);
}
