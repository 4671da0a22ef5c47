// The typed face of the generated parser.
import type { DiagnosticCode } from '../codes';
import { parse } from '../generated/parser';
import { LIMITS } from '../limits';
import type { Expression, Line } from './syntax';
import type { Span } from '../textFile';

/** A mistake that the grammar can name, such as `010`. */
export interface Complaint extends Span {
  readonly code: DiagnosticCode;
  readonly message: string;
}

export interface ParsedLine extends Line {
  readonly complaint?: Complaint;
  /** Whether the lines above leave a sequence open. Nothing else of them bears on this one. */
  readonly inSequence: boolean;
}

/** Where the grammar gave up, and what it would have taken there. */
export interface Failure {
  readonly offset: number;
  /** Literals such as `,`, and the descriptions of named rules, such as `a value`. */
  readonly expected: readonly string[];
  /** In place of `expected`, for a mistake that the grammar can name. */
  readonly complaint?: string;
}

interface PeggyError extends Error {
  readonly location: { readonly start: { readonly offset: number } };
  readonly expected: readonly { readonly text?: string; readonly description?: string }[] | null;
}

const BOUNDS = { maxNesting: LIMITS.nesting, maxOperators: LIMITS.operatorsOnALine };

/** It never fails. */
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
    complaint: expected ? undefined : message,
  };
}
