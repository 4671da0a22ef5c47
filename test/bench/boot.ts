// A boot from two images that fill their SEEPROMs.
import assert from 'node:assert/strict';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { buildXip, XIP_HEADER_BYTES } from '../../server/src/hardware/xip';
import { LARGEST_BOOT_IMAGE } from '../../server/src/simulator/processor/bootRom';
import { scratch } from '../support/cli';
import { medians, timeCommand } from './measure';
import { under, type Row } from './report';

const PROGRAM = `
.include <bmc>
.device seeprom, engine = 0, image = "image.bin"
.device seeprom, engine = 3, image = "image.bin"

routine main
    bmc_power("reboot")
    print text(bmc_get("state/host0", "CurrentHostState"))
end
`;

export async function bootRows(): Promise<Row[]> {
  const text = Uint8Array.from({ length: LARGEST_BOOT_IMAGE - XIP_HEADER_BYTES }, (_, i) => i * 7);
  const image = addCheckBytes(buildXip({}, { '.text': text }));
  const cwd = scratch({ 'image.bin': image, 'boot.spiseq': PROGRAM });
  const { boot } = await medians({
    async boot() {
      const result = await timeCommand(['run', 'boot.spiseq'], cwd);
      assert.match(result.output, /Running/);
      return result;
    },
  });
  return [
    under(2000, '`spiseq run`: power off, and boot two images that fill their chips', boot.ms),
  ];
}
