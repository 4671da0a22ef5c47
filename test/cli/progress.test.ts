import assert from 'node:assert/strict';
import { Progress } from '../../server/src/cli/progress';
import { Run } from '../../server/src/runtime/run';
import { main, programOf } from '../support/programs';

describe('progress', () => {
  function shownAt(isTerminal: boolean, timesMs: number[]) {
    const shown: string[] = [];
    let now = 0;
    const report = new Progress(
      { isTerminal, showTransient: (text) => shown.push(text) },
      () => now,
    ).fractionOf('Replaying');
    for (now of timesMs) report(now / 4000);
    return shown;
  }

  it('shows on a terminal after two seconds, and then ten times a second at most', () => {
    assert.deepEqual(shownAt(true, [1000, 2000, 2050, 3000]), ['Replaying: 50%', 'Replaying: 75%']);
    assert.deepEqual(shownAt(false, [3000]), []);
  });

  it('gives what a long program has done so far, and takes it to its end', () => {
    const shown: string[] = [];
    let now = 0;
    const screen = { isTerminal: true, showTransient: (text: string) => shown.push(text) };
    const run = new Run(programOf(main('repeat 100000', 'write mm, 0', 'end')));
    assert.ok(new Progress(screen, () => (now += 1000)).follow(run).passed);
    assert.match(shown[0], /^Running: \d+ accesses and .* of simulated time so far$/);
  });
});
