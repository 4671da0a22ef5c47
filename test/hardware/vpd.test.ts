import assert from 'node:assert/strict';
import fc from 'fast-check';
import { asciiText } from '../../server/src/hardware/ascii';
import { decodeVpd, looksLikeVpd, vpdKeyword } from '../../server/src/hardware/vpd';
import { buildVpd } from '../../server/src/hardware/vpdBuilder';
import { damaged, SAMPLE_VPD } from '../support/images';

/** Written out from the format's description, so that it does not depend on the builder. */
const MINIMAL = Buffer.from(
  `0000000000000000000000
   84 2800 5254 04 56484452  5644 02 3031  5054 0E 56544F43 D500 3700 2C00 A300 0B00
   5046 08 0000000000000000 78
   84 2800 5254 04 56544F43  5054 0E 56494E49 D500 6300 4000 AE00 1000
   5046 0D 00000000000000000000000000 78
   84 3C00 5254 04 56494E49  504E 07 53494D30303031  534E 0C 594C53494D30303030303031
   4343 04 35433030  464E 07 53494D30303032  2344 0200 ABCD  5046 02 0000 78
   0000000000000000000000 00000000000000000000000000000000`.replace(/\s/g, ''),
  'hex',
);

function problemsWith(offset: number, ...bytes: number[]) {
  const changed = Uint8Array.from(MINIMAL);
  changed.set(bytes, offset);
  assert.ok(looksLikeVpd(changed));
  return decodeVpd(changed, { address: 0x30000 }).problems;
}

describe('VPD', () => {
  it('is built byte for byte as the format says', () => {
    assert.deepEqual(Buffer.from(SAMPLE_VPD), MINIMAL);
  });

  it("is read with the chip's addresses", () => {
    const vpd = decodeVpd(MINIMAL, { address: 0x30000 });
    assert.deepEqual(vpd.problems, []);
    assert.equal(vpd.end, 0x30000 + 190);
    assert.deepEqual(
      vpd.records.map(({ name, start, end }) => [name, start, end - start]),
      [
        ['VHDR', 0x3000b, 44],
        ['VTOC', 0x30037, 44],
        ['VINI', 0x30063, 64],
      ],
    );
    assert.equal(asciiText(vpdKeyword(vpd, 'VINI', 'SN')!), 'YLSIM0000001');
    assert.deepEqual([...vpdKeyword(vpd, 'VINI', '#D')!], [0xab, 0xcd]);
  });

  it('lists more than 18 records in several tables, of which the BMC reads the first', () => {
    const bytes = buildVpd(
      Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`LR${i + 10}`, {}])),
    );
    assert.deepEqual(decodeVpd(bytes).problems, []);
    assert.equal(decodeVpd(bytes).records.length, 22);
    assert.equal(decodeVpd(bytes, { firstTableOnly: true }).records.length, 20);
  });

  it('is not built from values that do not fit', () => {
    assert.throws(() => buildVpd({ VINI: { PN: 'x'.repeat(256) } }), /no room .* 256/);
    assert.throws(() => buildVpd({ VIN: {} }), /4 characters/);
  });

  const FAULTS: [what: string, offset: number, bytes: number[], at: number, says: RegExp][] = [
    ['a wrong VHDR name', 0x11, [0x58], 0x11, /named VHDR, but its name reads "XHDR"/],
    ['a wrong VTOC name', 0x3d, [0], 0x3d, /reads "\\x00TOC"/],
    ['a VTOC that points at VHDR', 0x23, [0x0b], 0x23, /inside VHDR/],
    ['a record that points at VTOC', 0x4a, [0x37], 0x4a, /inside VTOC/],
    ['a record past the end', 0x4b, [0x10], 0x1063, /VINI should start here/],
    ['a wrong listed length', 0x4c, [0x44], 0x4c, /68 bytes, but the record itself says 64/],
    ['no ECC block', 0x50, [0], 0x4e, /no ECC block/],
    ['a wrong start tag', 0x63, [0], 0x63, /tag 0x84/],
    ['a wrong end tag', 0xa2, [0], 0xa2, /tag 0x78/],
    ['an overlong keyword', 0x6f, [0x40], 0x6d, /PN runs past the end/],
    ['no PF', 0x9d, [0x51], 0xa2, /without its last keyword/],
  ];
  for (const [what, offset, bytes, at, says] of FAULTS) {
    it(`reports ${what} at its address`, () => {
      const problems = problemsWith(offset, ...bytes);
      assert.deepEqual(
        problems.map(({ address }) => address),
        [0x30000 + at],
      );
      assert.match(problems[0]!.message, says);
    });
  }

  it('has a problem wherever it is cut', () => {
    for (let length = 0; length < MINIMAL.length; length++) {
      assert.notEqual(decodeVpd(MINIMAL.subarray(0, length)).problems.length, 0, `at ${length}`);
    }
  });

  it('keeps all that it reads within the data, however that is damaged', () => {
    fc.assert(
      fc.property(damaged(MINIMAL), (bytes) => {
        const { records, problems } = decodeVpd(bytes);
        for (const { start, end } of records.flatMap((record) => [record, ...record.keywords])) {
          assert.ok(start < end && end <= bytes.length);
        }
        for (const { message } of problems) assert.match(message, /^[ -~]+\.$/);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
