import assert from 'node:assert/strict';
import { hexDigits } from '../../server/src/hardware/notation';
import { TARGETS } from '../../server/src/hardware/targets';
import { initialSystemState, System } from '../../server/src/simulator/system';
import { records } from './records';

/** In `miso`, `xx` is a byte that the chip did not drive, or that the recording masks. */
type Step = { mosi: string; miso: string } | { delay_us: number };

describe("conformance: conversations recorded from Microchip's Verilog model of the 25CSM04", () => {
  const recordings = records<{ name: string; wp: number; steps: Step[] }>(
    '25csm04-recordings.jsonl',
  );

  for (const { name, wp, steps } of recordings) {
    it(name, () => {
      const target = TARGETS.p10;
      const devices = [{ kind: 'seeprom', engine: 2, select: 1, options: { wp } }];
      const system = new System(target, initialSystemState({ target, devices }));
      const chip = system.controller(2).bus.deviceOn(1)!;
      const replayed = steps.map((step) => {
        if ('delay_us' in step) {
          system.pass(1000 * step.delay_us);
          return step;
        }
        const recorded = step.miso.split(' ');
        chip.select();
        const miso = step.mosi.split(' ').map((byte, i) => {
          const answer = hexDigits(chip.exchange(parseInt(byte, 16)), 2);
          return recorded[i] === 'xx' ? 'xx' : answer;
        });
        chip.deselect();
        return { mosi: step.mosi, miso: miso.join(' ') };
      });
      assert.deepEqual(replayed, steps);
    });
  }
});
