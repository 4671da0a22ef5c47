import assert from 'node:assert/strict';
import type { RegisterName } from '../../server/src/hardware/registers';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { Rig } from '../simulator/rig';
import { records } from './records';

const image = new Uint8Array(SEEPROM_BYTES).map((_, i) => 7 * i + 13 * (i >> 8) + 101 * (i >> 16));

describe('conformance: conversations recorded from QEMU 10.0.2, on the target qemu', () => {
  const recordings = records<{ name: string; steps: string[]; mosi: string }>(
    'qemu-recordings.jsonl',
  );

  for (const { name, steps, mosi } of recordings) {
    it(name, () => {
      const rig = new Rig({
        target: 'qemu',
        devices: [{ kind: 'seeprom', engine: 2, select: 1, options: { image } }],
      });
      const replayed = steps.map((step) => {
        const [verb, register, value] = step.split(' ') as [string, RegisterName, string];
        if (verb === 'r')
          return `r ${register} ${rig.read(register).toString(16).padStart(16, '0')}`;
        rig.write(register, BigInt(`0x${value}`));
        return step;
      });
      assert.deepEqual(replayed, steps);
      assert.equal(rig.frames.join('').replaceAll(' ', '').toLowerCase(), mosi);
    });
  }
});
