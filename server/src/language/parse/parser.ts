// Typed wrappers around the parser that Peggy generates from grammar/spiseq.peggy.
import type { DiagnosticCode } from '../codes';
import { parse } from '../generated/parser';
import { LIMITS } from '../limits';
import type { Span } from '../textFile';
import type { Expression, Line } from './syntax';

/** An error within one token, such as the number `010`. The rest of the line still parses. */
export interface TokenError extends Span {
  readonly code: DiagnosticCode;
  readonly message: string;
}

export interface ParsedLine extends Line {
  readonly tokenError?: TokenError;
  /** Whether the line is inside a sequence. Parsing it needs nothing else from earlier lines. */
  readonly inSequence: boolean;
}

/** Where parsing failed, and what was expected there. */
export interface Failure {
  readonly offset: number;
  /** Literals such as `,`, and the descriptions of named rules, such as `a value`. */
  readonly expected: readonly string[];
  /** Set instead of `expected` when the grammar has its own message for the mistake. */
  readonly message?: string;
}

interface PeggyError extends Error {
  readonly location: { readonly start: { readonly offset: number } };
  readonly expected: readonly { readonly text?: string; readonly description?: string }[] | null;
}

const BOUNDS = { maxNesting: LIMITS.nesting, maxOperators: LIMITS.operatorsOnALine };

/** Never throws: a line that does not parse gets a `broken` statement. */
export function parseLines(text: string, inSequence = false): ParsedLine[] {
  return parse(text, { ...BOUNDS, startRule: 'File', inSequence }) as ParsedLine[];
}

export function parseExpression(text: string): Expression | Failure {
  try {
    return parse(text, { ...BOUNDS, startRule: 'LoneExpression' }) as Expression;
  } catch (error) {
    return failureOf(error);
  }
}

/** Why this is not a statement, or nothing if it is one. */
export function failureIn(statement: string, inSequence: boolean): Failure | undefined {
  try {
    parse(statement, { ...BOUNDS, startRule: 'Statement', inSequence });
    return undefined;
  } catch (error) {
    return failureOf(error);
  }
}

function failureOf(error: unknown): Failure {
  if (!(error instanceof Error && 'location' in error)) throw error;
  const { location, expected, message } = error as PeggyError;
  return {
    offset: location.start.offset,
    expected: (expected ?? []).flatMap((item) => item.text ?? item.description ?? []),
    message: expected ? undefined : message,
  };
}
