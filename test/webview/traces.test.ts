import fc from 'fast-check';
import assert from 'node:assert/strict';
import { around, lengthOf, panned, timelineOf, zoomed } from '../../client/webview/bus/timeline';
import { tracesOf } from '../../client/webview/bus/traces';
import type { BusFrame } from '../../server/src/protocol/panelsBus';
import { sampled } from './sampling';

const BIT_NS = 200;
const WIDTH = 4000;

function frameOf(shifts: { mosi: Uint8Array; miso: Uint8Array }[], gapNs: number): BusFrame {
  const digits = (line) => Buffer.concat(shifts.map((shift) => shift[line])).toString('hex');
  return {
    ...{ engine: 2, startNs: 0, durationNs: gapNs * shifts.length, summary: '', origin: 0 },
    mosi: digits('mosi'),
    miso: digits('miso'),
    shifts: shifts.map(({ mosi }, i) => [i * gapNs, mosi.length, BIT_NS, 0]),
  };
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
        const timeline = timelineOf(frame);
        const { signals } = tracesOf(frame, timeline, around(timeline), WIDTH);
        assert.deepEqual(sampled(pathsOf(signals)), { mosi: frame.mosi, miso: frame.miso });
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('stays small for a frame of the whole chip, at every zoom and at both ends', () => {
    const word = { mosi: new Uint8Array(8).fill(0x55), miso: new Uint8Array(8).fill(0xaa) };
    const frame = frameOf(new Array(65_536).fill(word), 13_000);
    const timeline = timelineOf(frame);
    let view = around(timeline);
    for (let step = 0; step < 12; step++) {
      view = panned(zoomed(view, timeline, 0.25, 0.5), timeline, step % 2 ? Infinity : -Infinity);
      const { signals, bytes, shifts } = tracesOf(frame, timeline, view, 600);
      const blurs = Object.values(signals).flatMap((signal) => signal.blurs);
      assert.ok(blurs.length + bytes.length + shifts.length < 400);
      assert.ok(Object.values(pathsOf(signals)).join().length < 20_000);
      assert.ok(blurs.length + bytes.length > 0);
    }
    assert.equal(Math.round(lengthOf(view)), 8 * BIT_NS);
  });

  it('blurs a line that changes too fast to draw, and not one that stays level', () => {
    const word = { mosi: new Uint8Array(8).fill(0x55), miso: new Uint8Array(8) };
    const frame = frameOf(new Array(100).fill(word), 0);
    const timeline = timelineOf(frame);
    const { mosi, miso } = tracesOf(frame, timeline, timeline, 600).signals;
    assert.deepEqual(mosi.blurs, [{ left: 0, right: 600 }]);
    assert.deepEqual([miso.blurs, miso.path], [[], 'M0 14H600']);
  });

  it('draws a frame that shifted nothing', () => {
    const frame = frameOf([], 0);
    const timeline = timelineOf(frame);
    const { signals } = tracesOf(
      frame,
      timeline,
      zoomed(around(timeline), timeline, 0.5, 0.5),
      600,
    );
    assert.doesNotMatch(Object.values(pathsOf(signals)).join(), /NaN|Infinity/);
    assert.deepEqual(sampled(pathsOf(signals)), { mosi: '', miso: '' });
  });
});
