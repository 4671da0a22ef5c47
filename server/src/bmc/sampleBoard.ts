// A board that boots, for `spiseq bmc` with no file. Its images hold no code, and its VPD is made up.
import { DEFAULT_SELECT } from '../hardware/board';
import { BOOT_IMAGE, MEASUREMENT_IMAGE } from '../hardware/boot';
import { addCheckBytes } from '../hardware/ecc';
import { VPD_ADDRESS } from '../hardware/imageLayout';
import { ERASED, SEEPROM_BYTES } from '../hardware/seeprom';
import { buildVpd } from '../hardware/vpdBuilder';
import { buildXip } from '../hardware/xip';
import type { DeviceSetup } from '../simulator/devices';
import { VPD_ENGINES } from './objects/inventory';

const VPD = { VINI: { PN: 'SIM0001', SN: 'YLSIM0000001', CC: '5C00', FN: 'SIM0002' } };

export function sampleSeeproms(): DeviceSetup[] {
  return [BOOT_IMAGE, MEASUREMENT_IMAGE].flatMap(({ base, engines }) =>
    engines.map((engine) => {
      const image = new Uint8Array(SEEPROM_BYTES).fill(ERASED);
      const header = { linkAddress: BigInt(base), buildTag: 'sample' };
      image.set(addCheckBytes(buildXip(header, { '.text': new Uint8Array(1024) })));
      if (VPD_ENGINES.some((other) => other === engine)) image.set(buildVpd(VPD), VPD_ADDRESS);
      return { kind: 'seeprom', engine, select: DEFAULT_SELECT, options: { image } };
    }),
  );
}
