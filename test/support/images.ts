// Made-up chip contents, and ways to damage them.
import fc from 'fast-check';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { VPD_ADDRESS } from '../../server/src/hardware/imageLayout';
import { ERASED, SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { buildVpd } from '../../server/src/hardware/vpdBuilder';
import { buildXip, XIP_LINK_ADDRESS } from '../../server/src/hardware/xip';

export const SAMPLE_VPD = buildVpd({
  VINI: {
    PN: 'SIM0001',
    SN: 'YLSIM0000001',
    CC: '5C00',
    FN: 'SIM0002',
    '#D': Uint8Array.of(0xab, 0xcd),
  },
});

export const noise = (length: number) =>
  Uint8Array.from({ length }, (_, i) => (i * i * 31 + i * 7 + (i >> 8)) & 0xff);

/** Its sections are `.header` at 0, `.loader_text` at 456 and `.base` at 1328. */
export const SAMPLE_XIP = buildXip(
  {
    linkAddress: XIP_LINK_ADDRESS.measurement,
    buildDate: 20240131,
    buildTime: 905,
    buildUser: 'builder',
  },
  { '.loader_text': noise(872), '.base': noise(4000) },
);

/** A whole chip, as engine 2 has it. */
export function sampleChip(): Uint8Array {
  const chip = new Uint8Array(SEEPROM_BYTES).fill(ERASED);
  chip.set(addCheckBytes(SAMPLE_XIP));
  chip.set(SAMPLE_VPD, VPD_ADDRESS);
  return chip;
}

/** Copies with a few of the first `reach` bytes changed, and sometimes cut short. */
export function damaged(bytes: Uint8Array, reach = bytes.length): fc.Arbitrary<Uint8Array> {
  const change = fc.tuple(fc.nat(reach - 1), fc.nat(0xff));
  return fc
    .tuple(fc.array(change, { maxLength: 6 }), fc.option(fc.nat(bytes.length), { freq: 2 }))
    .map(([changes, cut]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy.subarray(0, cut ?? copy.length);
    });
}
