// The findings that a test must cause: `test "title" expects CODE, ...`.
import { isCode, SEVERITIES, type DiagnosticCode } from '../codes';
import type { Report } from '../diagnostic';
import type { Name, Test } from '../parse/syntax';
import { reportUnknown } from '../suggest';
import type { Context } from './context';

/** A statement with one of these errors cannot be compiled, so it cannot be left for the run. */
const STOP_COMPILING: readonly DiagnosticCode[] = [
  'syntax',
  'undefined-name',
  'duplicate-name',
  'wrong-type',
  'wrong-arguments',
  'missing-file',
];

/** These come only from reading a program, or from a log or a C driver. */
const NEVER_IN_A_TEST: readonly DiagnosticCode[] = [
  'syntax',
  'duplicate-name',
  'missing-file',
  'image-format',
  'access-failed',
  'status-error',
  'log-unreadable',
  'log-differs',
  'register-dump',
];

/** Whether the run of a test can meet this finding. */
export function canBeExpected(code: DiagnosticCode): boolean {
  return SEVERITIES[code] !== 'hint' && !NEVER_IN_A_TEST.includes(code);
}

/** The word in the test's header that expects this code, if one does. */
export function expectationOf(test: Test, code: DiagnosticCode): Name | undefined {
  return test.expects.find(({ text }) => text.toLowerCase() === code);
}

export function checkExpects({ expects }: Test, { file, report }: Context): void {
  for (const name of expects) {
    if (isCode(name.text.toLowerCase())) continue;
    reportUnknown(report, {
      code: 'wrong-arguments',
      place: file.place(name),
      problem: `\`${name.text}\` is not a diagnostic code.`,
      candidates: Object.keys(SEVERITIES),
      advice: 'A code stands in brackets at the end of its message, such as `deadlock`.',
    });
  }
}

/** The context for a test's body, in which a mistake that the test expects is left for its run. */
export function leftToTheRun(test: Test, context: Context): Context {
  const report: Report = (code, ...rest) => {
    if (STOP_COMPILING.includes(code) || !expectationOf(test, code)) context.report(code, ...rest);
  };
  return { ...context, report };
}
