import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Axis } from '../../client/webview/bus/axis';
import { layOutRun } from '../../client/webview/bus/runLayout';
import {
  lengthOf,
  panned,
  SHORTEST_VIEW_NS,
  withMargins,
  zoomed,
} from '../../client/webview/bus/timeSpan';
import { tracesOf } from '../../client/webview/bus/traces';
import type { BusFrame } from '../../server/src/protocol/panelsBus';
import { sampled } from './sampling';

const BIT_NS = 200;
const WIDTH = 4000;

function frameOf(shifts: { mosi: Uint8Array; miso: Uint8Array }[], gapNs: number): BusFrame {
  const digits = (line) => Buffer.concat(shifts.map((shift) => shift[line])).toString('hex');
  return {
    ...{ engine: 2, startNs: 0, durationNs: gapNs * shifts.length, summary: '', origin: 0 },
    ...{ moment: 0, steps: 0 },
    mosi: digits('mosi'),
    miso: digits('miso'),
    shifts: shifts.map(({ mosi }, i) => [i * gapNs, mosi.length, BIT_NS, 0, 0]),
  };
}

function runOf(entries: BusFrame[], isTimed = true) {
  return layOutRun({ first: 0, entries }, 0, isTimed);
}

function pathsOf(signals) {
  return Object.fromEntries(Object.keys(signals).map((name) => [name, signals[name].path]));
}

describe('the geometry of a waveform', () => {
  it("gives the frame's bytes when it is sampled as SCK rises, with time or without", () => {
    const shift = fc.integer({ min: 1, max: 9 }).chain((length) => {
      const bytes = fc.uint8Array({ minLength: length, maxLength: length });
      return fc.record({ mosi: bytes, miso: bytes });
    });
    const frames = fc.array(shift, { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(frames, fc.constantFrom(0, 20_000), (shifts, gapNs) => {
        const frame = frameOf(shifts, gapNs);
        const run = runOf([frame]);
        const { signals } = tracesOf(run.frames, new Axis(withMargins(run), WIDTH));
        assert.deepEqual(sampled(pathsOf(signals)), { mosi: frame.mosi, miso: frame.miso });
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  const word = { mosi: new Uint8Array(8).fill(0x55), miso: new Uint8Array(8).fill(0xaa) };
  const short = frameOf([word], 0);
  for (const [title, frames] of [
    // Each word takes 12,800 ns. The gap after it is short, so that no view holds only a gap.
    ['one frame of the whole chip', () => [frameOf(new Array(65_536).fill(word), 12_850)]],
    [
      '100,000 frames',
      () => Array.from({ length: 1e5 }, (_, i) => ({ ...short, startNs: i * 2e4 })),
    ],
  ] as const) {
    it(`stays small for ${title}, at every zoom and at both ends`, () => {
      const run = runOf(frames());
      let view = withMargins(run);
      for (let step = 0; step < 14; step++) {
        view = panned(zoomed(view, run, 0.25, 0.5), run, step % 2 ? Infinity : -Infinity);
        const { signals, bytes, shifts } = tracesOf(run.frames, new Axis(view, 600));
        const blurs = Object.values(signals).flatMap((signal) => signal.blurs);
        assert.ok(blurs.length + bytes.length + shifts.length < 800);
        assert.ok(Object.values(pathsOf(signals)).join().length < 20_000);
        assert.ok(blurs.length + bytes.length > 0);
      }
      assert.equal(Math.round(lengthOf(view)), SHORTEST_VIEW_NS);
    });
  }

  it('blurs a line that changes too fast to draw, and not one that stays level', () => {
    const run = runOf([frameOf(new Array(100).fill({ ...word, miso: new Uint8Array(8) }), 0)]);
    const { mosi, miso } = tracesOf(run.frames, new Axis(run, 600)).signals;
    assert.deepEqual(mosi.blurs, [{ left: 0, right: 600 }]);
    assert.deepEqual([miso.blurs, miso.path], [[], 'M0 14H600']);
  });

  it('draws a frame that shifted nothing', () => {
    const run = runOf([frameOf([], 0)]);
    const view = zoomed(withMargins(run), run, 0.5, 0.5);
    const { signals } = tracesOf(run.frames, new Axis(view, 600));
    assert.doesNotMatch(Object.values(pathsOf(signals)).join(), /NaN|Infinity/);
    assert.deepEqual(sampled(pathsOf(signals)), { mosi: '', miso: '' });
  });

  it('puts the frames of a target without time one after the other', () => {
    const spans = runOf([short, short], false).frames.map(({ startNs, endNs }) => [startNs, endNs]);
    assert.deepEqual(spans, [
      [0, 12_800],
      [13_300, 26_100],
    ]);
  });
});
