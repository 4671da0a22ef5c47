import assert from 'node:assert/strict';
import { STATUS, type RegisterName } from '../../server/src/hardware/registers';
import { fieldOf, wordOf } from '../../server/src/hardware/word';
import { bytes, stubRig, type Rig } from '../simulator/rig';
import { FIRMWARE_TRANSACTIONS } from './records';

function isMet(rig: Rig, condition: string, index: number) {
  const status = wordOf(rig.read('status'));
  return {
    idle: fieldOf(status, STATUS.sequencer) <= 1,
    tdr_empty: fieldOf(status, STATUS.tdrFull) === 0,
    rdr_full: fieldOf(status, STATUS.rdrFull) === 1,
    index: fieldOf(status, STATUS.index) >= index,
  }[condition];
}

function perform(rig: Rig, step: string) {
  const [verb, subject, value = '0', mask = '0'] = step.split(' ');
  const register = subject as RegisterName;
  if (verb === 'wait') assert.ok(isMet(rig, subject, Number(value)), step);
  else if (verb === 'w') rig.write(register, BigInt(`0x${value}`));
  else assert.equal((rig.read(register) ^ BigInt(`0x${value}`)) & BigInt(`0x${mask}`), 0n, step);
}

describe('conformance: model-transcribed firmware transactions, on the target p10', () => {
  for (const { name, use, clock, steps, frames } of FIRMWARE_TRANSACTIONS) {
    it(`${name} (${use})`, () => {
      const rig = stubRig(bytes(frames.map(({ miso }) => miso.replaceAll('xx', '00')).join('')));
      rig.write('clock', BigInt(clock));
      for (const step of steps) perform(rig, step);

      const expected = frames.map(({ mosi }) => mosi.replaceAll('xx', '..')).join('\n');
      assert.match(rig.frames.join('\n'), new RegExp(`^${expected}$`));
      assert.deepEqual(rig.notices, []);
      assert.equal(rig.controller.bus.state.selected, 0);
    });
  }
});
