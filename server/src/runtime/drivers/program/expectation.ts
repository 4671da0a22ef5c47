import { hexBytes } from '../../../hardware/notation';
import { DiagnosticError } from '../../../language/diagnostic';
import { firstDifference, showValue, type Value } from '../../../language/semantics/values';

/** The message stays short. The editor's diff of the two sides shows more. */
const BYTES_IN_MESSAGE = 24;
const BYTES_IN_COMPARISON = 4096;
const BYTES_PER_ROW = 16;

export interface Expectation {
  /** The condition as written. */
  readonly text: string;
  readonly why: string | undefined;
}

export function unmet({ text, why }: Expectation, detail = 'is false'): string {
  const reason = why ? `${why}: ` : '';
  const condition = text.length > 80 ? 'the condition' : `\`${text}\``;
  return `Expectation failed: ${reason}${condition} ${detail}.`;
}

export function failedComparison(
  expectation: Expectation,
  isEquality: boolean,
  left: Value,
  right: Value,
): DiagnosticError {
  const bothBytes = typeof left !== 'bigint' && typeof right !== 'bigint';
  const at = bothBytes ? firstDifference(left, right) : -1;
  // Long strings are shown from the row in which they first differ.
  const from = at < BYTES_IN_MESSAGE ? 0 : at - (at % BYTES_PER_ROW);
  const sides = `has ${side(left, from)} on the left, and ${side(right, from)} on the right`;
  const where = at > 0 ? `. They differ first at index ${at}` : '';
  const comparison = isEquality ? { actual: rows(left, at), expected: rows(right, at) } : undefined;
  return new DiagnosticError('expect-failed', unmet(expectation, sides + where), { comparison });
}

function side(value: Value, from: number): string {
  if (typeof value === 'bigint')
    return value > 9n ? `${showValue(value)} (${value})` : showValue(value);
  const to = from + BYTES_IN_MESSAGE;
  const part = hexBytes(value.subarray(from, to));
  if (from === 0 && value.length <= to) return part || 'no bytes';
  return `${from > 0 ? '… ' : ''}${part}${value.length > to ? ' …' : ''} (${value.length} bytes)`;
}

function rows(value: Value, difference: number): string {
  if (typeof value === 'bigint') return showValue(value);
  const first = difference - (difference % BYTES_IN_COMPARISON);
  const lines = first > 0 ? [`… from index ${first}:`] : [];
  const last = Math.min(value.length, first + BYTES_IN_COMPARISON);
  for (let at = first; at < last; at += BYTES_PER_ROW) {
    lines.push(hexBytes(value.subarray(at, at + BYTES_PER_ROW)));
  }
  return [...lines, ...(last < value.length ? ['…'] : [])].join('\n');
}
