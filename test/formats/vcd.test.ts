import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onPath } from '../../scripts/lib/paths';
import { VcdRecorder, VcdWriter } from '../../server/src/formats/vcd';
import type { Machine } from '../../server/src/runtime/machine';
import { combineObservers } from '../../server/src/runtime/observer';
import { scratch } from '../support/cli';
import { main, run } from '../support/programs';
import { skipWithout } from '../support/skip';
import { IMAGE } from './logs';

const SEQUENCES = `sequence two_frames
    select 1
    shift_n1 1
    deselect
    select 1
    shift_n1 4
    shift_n2 3
    deselect
end
`;
const TRANSFER = ['load two_frames', 'send 0x04', 'send 0x03, be(0x100, 3)', 'print recv(3)'];
const PROGRAM = SEQUENCES + main(...TRANSFER);

function record(source: string, engine?: number) {
  const pieces: string[] = [];
  let machine: Machine;
  const writer = new VcdWriter((text) => pieces.push(text));
  const recorder = new VcdRecorder(writer, () => machine.state.system.timeNs, engine);
  run(
    source,
    { image: IMAGE },
    combineObservers(recorder, { attached: (made) => (machine = made) }),
  );
  writer.end();
  return { pieces, text: pieces.join(''), recorder, endNs: machine!.state.system.timeNs };
}

const timesOf = (change: string, text: string) =>
  [...text.matchAll(new RegExp(`^#(\\d+)\\n${change}$`, 'gm'))].map(([, time]) => Number(time));

describe('VCD', () => {
  for (const target of ['p10', 'qemu']) {
    it(`is decoded by sigrok to the same frames, on ${target}`, function () {
      if (!onPath('sigrok-cli')) skipWithout(this, 'sigrok-cli');
      const folder = scratch({ 'bus.vcd': record(`.target ${target}\n${PROGRAM}`).text });
      const decoder = ['-P', 'spi:clk=sck:mosi=mosi:miso=miso:cs=cs:cpol=0:cpha=0'];
      const frames = (wire: string) =>
        execFileSync(
          'sigrok-cli',
          ['-I', 'vcd', '-i', join(folder, 'bus.vcd'), ...decoder, '-A', `spi=${wire}-transfer`],
          { encoding: 'utf8' },
        ).match(/(?<=: ).*/g);
      assert.deepEqual(frames('mosi'), ['04', '03 00 01 00 FF FF FF']);
      assert.deepEqual(frames('miso'), ['00', '00 00 00 00 0D 14 1B']);
    });
  }

  it("keeps the simulator's time over a long run, and writes it in pieces", () => {
    const { text, pieces, endNs } = record(SEQUENCES + main('repeat 200', ...TRANSFER, 'end'));
    const rises = timesOf('1k', text);
    const periodNs = (1000 * 2 * (0x34 + 1)) / 533.25;
    assert.equal(rises.length, 200 * 8 * 8);
    assert.ok(Math.abs(rises[7]! - rises[0]! - 7 * periodNs) <= 1);
    // Two accesses of 100 ns follow the last bit.
    assert.ok(Math.abs(rises.at(-1)! + periodNs / 2 + 200 - endNs) <= 1);
    assert.ok(pieces.length > 1 && pieces.every((piece) => piece.length < 70_000));
  });

  it('draws the first engine that is used, or the one that is asked for', () => {
    const source = SEQUENCES + main('engine 1', ...TRANSFER, 'engine 2', ...TRANSFER, ...TRANSFER);
    const { text, recorder } = record(source);
    assert.deepEqual(
      [timesOf('0c', text).length, recorder.engine, [...recorder.leftOut]],
      [2, 1, [2]],
    );
    assert.equal(timesOf('0c', record(source, 2).text).length, 4);
  });
});
