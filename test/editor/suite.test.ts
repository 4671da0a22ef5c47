import assert from 'node:assert/strict';
import { Test } from 'mocha';
import { findDesktopVsCode } from '../../scripts/lib/desktop';
import { skipWithout } from '../support/skip';
import {
  EDITOR_TIMEOUT_MS,
  hasServedEditor,
  Scratch,
  SERVED_EDITOR_NEEDED,
} from './harness/servedEditor';
import { runSuites, type Outcome, type Report } from './harness/suiteRunner';

const desktop = findDesktopVsCode();

function replayed({ fullTitle, err }: Outcome) {
  return new Test(fullTitle, () => {
    if (err.message !== undefined) throw Object.assign(new Error(), err);
  });
}

describe(`inside ${desktop ? 'desktop VS Code' : 'code-server'}`, function () {
  this.timeout(2 * EDITOR_TIMEOUT_MS);
  let scratch: Scratch | undefined;
  let report: Report;

  before(async function () {
    if (!desktop && !hasServedEditor()) skipWithout(this, `VS Code, or ${SERVED_EDITOR_NEEDED}`);
    scratch = new Scratch();
    report = await runSuites(scratch, desktop);
    // So that each test of the editor's mocha is listed and counted by this one.
    for (const outcome of [...report.passes, ...report.failures]) {
      this.test!.parent!.addTest(replayed(outcome));
    }
  });

  after(() => scratch?.remove());

  it('runs the suites, and skips none of their tests', () => {
    assert.notEqual(report.passes.length + report.failures.length, 0);
    assert.deepEqual(report.pending, []);
  });
});
