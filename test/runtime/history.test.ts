import assert from 'node:assert/strict';
import fc from 'fast-check';
import { History, SNAPSHOTS_KEPT } from '../../server/src/runtime/history';
import { Launch } from '../../server/src/runtime/launch';
import type { Origin } from '../../server/src/runtime/origin';
import { compileStatements } from '../../server/src/runtime/snippets/compile';
import { runSnippet } from '../../server/src/runtime/snippets/run';
import { copyState } from '../../server/src/runtime/state';
import { main, programOf } from '../support/programs';

const WRITES = `.include <seeprom>\n${main(
  'repeat 3 as i',
  'seeprom_write(0xFC + i, [i, "across a page"])',
  'print seeprom_read(0xFC, 12)',
  'end',
)}`;

function goTo(history: History, moment: number) {
  if (moment < history.now) history.rewindTowards(moment);
  while (history.now < moment && !history.machine.state.outcome) history.step();
}

/** An origin is a function, and a replay makes a new one that gives the same places. */
function comparable(value: unknown): unknown {
  if (typeof value === 'function') return (value as Origin)().map(({ place }) => place.start);
  if (Array.isArray(value)) return value.map(comparable);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, comparable(one)]));
}

function everything({ machine, busLog, accessLog }: History) {
  const frames = Array.from({ length: busLog.frameCount }, (_, number) => busLog.frame(number));
  const state = copyState(machine.state);
  return { state: { ...state, parts: comparable(state.parts) }, frames, accesses: accessLog.count };
}

describe('History', function () {
  this.timeout(120_000);

  for (const via of ['scom', 'fsi2spi'] as const) {
    it(`restores the state and the logs after N steps forward and N back, over ${via}`, () => {
      const launch = new Launch(programOf(WRITES, { via }));
      const property = fc.property(
        fc.nat(1500),
        fc.nat(1500),
        fc.integer({ min: 1, max: 400 }),
        (first, count, spacing) => {
          const history = new History(launch, spacing);
          for (let i = 0; i < first; i++) history.step();
          const [moment, before] = [history.now, everything(history)];
          for (let i = 0; i < count; i++) history.step();
          const [later, after] = [history.now, everything(history)];
          goTo(history, moment);
          assert.deepEqual(everything(history), before);
          goTo(history, later);
          assert.deepEqual(everything(history), after);
        },
      );
      fc.assert(property, { seed: 1, numRuns: 12 });
    });
  }

  it("makes an edit again on each way past it, with the edit's own bus traffic", () => {
    const program = programOf(WRITES);
    const snippet = compileStatements(program, 'engine 0\nseeprom_write(0, "A")\nengine 2', []);
    const property = fc.property(
      fc.nat(1000),
      fc.integer({ min: 1, max: 400 }),
      (moment, spacing) => {
        const history = new History(new Launch(program), spacing);
        goTo(history, moment + 1);
        history.edit((machine) => runSnippet(machine, snippet, []));
        goTo(history, Infinity);
        const atEnd = everything(history);
        assert.equal(atEnd.state.outcome, 'finished');
        assert.ok(atEnd.frames.some(({ engine }) => engine === 0));
        goTo(history, 0);
        assert.equal(history.busLog.frameCount, 0);
        goTo(history, Infinity);
        assert.deepEqual(everything(history), atEnd);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('tells a replay from a first time', () => {
    const history = new History(new Launch(programOf(main('print 1', 'print 2'))));
    const heard: [string, boolean][] = [];
    history.observe({ printed: (line) => heard.push([line, history.isReplaying]) });
    history.step();
    goTo(history, 0);
    goTo(history, Infinity);
    assert.deepEqual(heard, [
      ['0x1', false],
      ['0x1', true],
      ['0x2', false],
    ]);
  });

  it('keeps fewer snapshots of variables that hold megabytes', () => {
    const grow = ['let data = [0]', 'repeat 21', 'let data = [data, data]', 'end'];
    const history = new History(
      new Launch(programOf(main(...grow, 'repeat 40', 'let copy = [data, data]', 'end'))),
    );
    goTo(history, Infinity);
    assert.equal(history.machine.state.outcome, 'finished');
    assert.ok(history.snapshotCount <= 20, `${history.snapshotCount} snapshots of 4 MiB`);
  });

  it('keeps a bounded number of snapshots, close together near the present', () => {
    const history = new History(new Launch(programOf(main('while 1', 'end'))), 20);
    goTo(history, 50_000);
    assert.equal(history.snapshotCount, SNAPSHOTS_KEPT);
    for (const ago of [10, 100, 1000, 10_000, 50_000]) {
      history.rewindTowards(50_000 - ago);
      assert.ok(50_000 - ago - history.now <= 20 + ago / 2, `${ago} steps ago`);
    }
  });
});
