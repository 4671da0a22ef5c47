// Judges a test that says `expects CODE, ...`: it passes only if each of those findings occurs.
import type { DiagnosticCode } from '../language/codes';
import { diagnostic, isError, type Diagnostic } from '../language/diagnostic';
import type { Name, Test } from '../language/parse/syntax';
import { expectationOf } from '../language/semantics/expects';
import type { TextFile } from '../language/textFile';
import { partOf, type RunState, type StatePart } from './state';

const MET: StatePart<string[]> = { key: 'metFindings', initial: () => [] };

export class ExpectedFindings {
  constructor(
    private readonly test: Test,
    private readonly file: TextFile,
    private readonly state: RunState,
    private readonly report: (found: Diagnostic) => void,
  ) {}

  /**
   * Notes a finding, and returns whether the test expects it. `found` is absent if an `; allow`
   * comment has silenced it. An expected error still ends the run, but not as a failure.
   */
  meet(code: DiagnosticCode, found?: Diagnostic): boolean {
    if (!expectationOf(this.test, code)) return false;
    const met = partOf(this.state, MET);
    if (!met.includes(code)) met.push(code);
    if (found && isError(found)) {
      this.finish(` It ended at the expected \`${code}\`, so put what leads to that last.`);
      this.state.outcome ??= 'finished';
    }
    return true;
  }

  /** Fails the run for each finding that it has not met. */
  finish(note = ''): void {
    const { test, file, state } = this;
    if (state.outcome) return;
    const isUnmet = ({ text }: Name): boolean => !partOf(state, MET).includes(text.toLowerCase());
    for (const name of test.expects.filter(isUnmet)) {
      const message = `The test expects \`${name.text}\`, but did not meet it.${note}`;
      Object.assign(state, { hasErrors: true, outcome: 'failed' });
      this.report(diagnostic('expect-failed', file.place(name), message));
    }
  }
}
