import assert from 'node:assert/strict';
import fc from 'fast-check';
import { contentsOf } from '../../server/src/formats/images/contents';
import { differencesByPart, differingRanges } from '../../server/src/formats/images/differences';
import { safelyCorrectable } from '../../server/src/formats/images/eccCheck';
import { outlineOf, partsHolding, pathText } from '../../server/src/formats/images/outline';
import { contentsJson, contentsLines } from '../../server/src/formats/images/report';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { VPD_ADDRESS, WOF_REGION } from '../../server/src/hardware/imageLayout';
import { buildXip } from '../../server/src/hardware/xip';
import { damaged, noise, SAMPLE_VPD, SAMPLE_XIP, sampleChip } from '../support/images';

const outline = (bytes: Uint8Array) => outlineOf(bytes, contentsOf(bytes));
const nameAt = (bytes: Uint8Array, start: number) =>
  pathText(partsHolding(outline(bytes), { start, end: start + 1 }));

describe('the contents of an image', () => {
  it('names what each byte is in, by its address on the chip', () => {
    const names = [0, 513, 1494, 0x30070, 0x48000].map((at) => nameAt(sampleChip(), at));
    assert.deepEqual(names, [
      'measurement image › .header › magic',
      'measurement image › .loader_text',
      'measurement image › .base',
      'primary VPD › VINI › PN',
      'keystore 1: Hostboot',
    ]);
    assert.equal(nameAt(SAMPLE_XIP, 456), 'XIP image › .loader_text');
    assert.equal(nameAt(SAMPLE_VPD, 0x70), 'VPD › VINI › PN');
  });

  it('checks the measurement region, and not the VPD, the keystores or erased words', () => {
    const chip = sampleChip();
    chip.set(noise(900), 0x40000);
    chip[20] ^= 1;
    chip[45] ^= 3;
    chip.fill(0x55, 9000, 9009);
    const { ecc, problems, engine } = contentsOf(chip);
    assert.deepEqual([ecc!.correctable, ecc!.uncorrectable, ecc!.words], [[18], [45, 9000], 667]);
    assert.deepEqual([problems, engine], [[], 2]);
  });

  it("knows engine 3 by its tables, whose words count from the region's start", () => {
    const chip = sampleChip();
    chip.set(addCheckBytes(noise(800)), WOF_REGION.start);
    chip[WOF_REGION.start + 10] ^= 0x10;
    const { ecc, engine } = contentsOf(chip);
    assert.deepEqual(
      [engine, ecc!.correctable, ecc!.uncorrectable],
      [3, [WOF_REGION.start + 9], []],
    );
    assert.equal(nameAt(chip, VPD_ADDRESS + 0x70), 'backup VPD › VINI › PN');
  });

  it('checks a boot image to its end, past where other engines have VPD', () => {
    const chip = addCheckBytes(buildXip({}, { '.hbbl': noise(0x38000) }));
    chip[9 * 0x6000] ^= 3;
    const { ecc, regions, problems } = contentsOf(chip);
    assert.deepEqual([ecc!.uncorrectable, regions, problems], [[9 * 0x6000], [], []]);
  });

  it('checks nothing in bare or unknown data, unless it is asked to', () => {
    const words = addCheckBytes(noise(80));
    words[9] ^= 3;
    assert.deepEqual([contentsOf(SAMPLE_XIP).ecc, contentsOf(words).ecc], [undefined, undefined]);
    assert.equal(contentsOf(noise(900), { engine: 2 }).ecc, undefined);
    assert.deepEqual(contentsOf(words, { engine: 2 }).ecc!.uncorrectable, [9]);
    assert.deepEqual(contentsOf(words, { eccEverywhere: true }).ecc!.uncorrectable, [9]);
  });

  it('reports VPD that is damaged beyond recognition', () => {
    const chip = sampleChip().fill(0x5a, VPD_ADDRESS, VPD_ADDRESS + 64);
    assert.deepEqual(
      contentsOf(chip).problems.map(({ address }) => address),
      [VPD_ADDRESS],
    );
  });

  it('does not offer to correct data that has no check bytes', () => {
    const chip = Uint8Array.from([...addCheckBytes(noise(400)), ...noise(1800)]);
    chip[0] ^= 1;
    const report = contentsOf(chip, { eccEverywhere: true }).ecc!;
    assert.ok(report.correctable.length > 20);
    assert.deepEqual(safelyCorrectable(chip, report), [0]);
  });

  const samples = { VPD: SAMPLE_VPD, 'bare XIP': SAMPLE_XIP, XIP: addCheckBytes(SAMPLE_XIP) };
  for (const [name, sample] of Object.entries(samples)) {
    it(`describes any damaged ${name} in printable lines, and finds every cut`, () => {
      const property = fc.property(damaged(sample, Math.min(sample.length, 513)), (bytes) => {
        const contents = contentsOf(bytes);
        const image = {
          name,
          format: 'raw' as const,
          bytes,
          warnings: [],
          contents,
          outline: outline(bytes),
        };
        assert.doesNotMatch(contentsLines(image).join(''), /\p{Cc}|undefined|NaN/u);
        assert.ok(JSON.stringify(contentsJson(image)));
        differencesByPart(differingRanges(bytes, sample), image.outline);
      });
      fc.assert(property, { seed: 1, numRuns: 400 });
      for (let length = 24; length < sample.length; length += 13) {
        assert.notDeepEqual(
          contentsOf(sample.subarray(0, length)).problems,
          [],
          `cut at ${length}`,
        );
      }
    });
  }
});

describe('the differences between images', () => {
  it('count the shorter as erased', () => {
    const ranges = differingRanges(Uint8Array.of(1, 2, 3), Uint8Array.of(0, 2, 3, 0xff, 4, 5));
    assert.deepEqual(ranges, [
      { start: 0, end: 1 },
      { start: 4, end: 6 },
    ]);
  });

  it('are cut at the edges of parts, and gathered by part', () => {
    const ranges = [
      { start: 460, end: 461 },
      { start: 1320, end: 1330 },
    ];
    const groups = differencesByPart(ranges, outline(SAMPLE_XIP));
    assert.deepEqual(
      groups.map(({ path, ranges }) => [path.at(-1)!.name, ranges]),
      [
        ['.loader_text', [ranges[0], { start: 1320, end: 1328 }]],
        ['.base', [{ start: 1328, end: 1330 }]],
      ],
    );
  });
});
