// Where an expression is evaluated statically, and what can be known of it there.
import type { DiagnosticCode } from '../codes';
import { DiagnosticError, type Report } from '../diagnostic';
import type { SourceFile } from '../parse/sourceFile';
import type { CallExpression, Name } from '../parse/syntax';
import type { Span } from '../textFile';
import type { Local } from './names';
import type { Value, ValueType } from './values';

/** A field is absent if only a run can tell it, or if the expression has an error. */
export interface Known {
  readonly type?: ValueType;
  readonly value?: Value;
  /** Whether it is true as a condition, where that is certain though its value is not: `x && 0`. */
  readonly holds?: boolean;
}

export interface Context {
  readonly file: SourceFile;
  readonly report: Report;
  readonly local?: (definition: Local, mention: Name) => Known;
  /** Present in host code, which alone may call routines and reach the board. */
  readonly callsRoutine?: (call: CallExpression) => void;
  readonly isNeverRun?: boolean;
}

/** The errors that come from computing a value, and so cannot happen in code that never runs. */
const VALUE_ERRORS: readonly DiagnosticCode[] = ['out-of-range', 'missing-file'];

/** The context for code that a constant condition rules out. Its names and types still count. */
export function neverRun(context: Context): Context {
  if (context.isNeverRun) return context;
  const report: Report = (code, ...rest) => {
    if (!VALUE_ERRORS.includes(code)) context.report(code, ...rest);
  };
  return { ...context, report, isNeverRun: true };
}

/** Runs `action`, and reports a `DiagnosticError` from it at `span`. */
export function reportingErrors<T>(
  span: Span,
  { file, report }: Context,
  action: () => T,
): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    report(error.code, file.place(span), error.message);
    return undefined;
  }
}
