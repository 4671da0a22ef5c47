import assert from 'node:assert/strict';
import fc from 'fast-check';
import { addCheckBytes, stripCheckBytes } from '../../server/src/hardware/ecc';
import { buildXip, decodeXip } from '../../server/src/hardware/xip';
import { damaged, noise, SAMPLE_XIP } from '../support/images';

function changed(offset: number, ...bytes: number[]): Uint8Array {
  const copy = Uint8Array.from(SAMPLE_XIP);
  copy.set(bytes, offset);
  return copy;
}

const problemsOf = (chip: Uint8Array) =>
  decodeXip(chip)!
    .problems.map(({ address, message }) => `${address.toString(16)}: ${message}`)
    .join('\n');

describe('an XIP image', () => {
  it('is built with its fields where the SBE looks for them', () => {
    const at = (offset: number, length: number) =>
      Buffer.from(SAMPLE_XIP).toString('hex', offset, offset + length);
    assert.equal(at(0, 8), '584950205345504d');
    assert.equal(at(0x28, 8), '00000000ff880000');
    assert.equal(at(0x7c, 12), '000001c80000036808000000');
    assert.equal(at(0x160, 4), '000014d0');
  });

  it('has one problem if a write has stopped inside its header', () => {
    const chip = new Uint8Array(4096).fill(0xff);
    chip.set(SAMPLE_XIP.subarray(0, 8));
    assert.match(problemsOf(chip), /^8: The XIP header is erased from here on: only 8 of .*$/);
  });

  for (const ecc of [false, true]) {
    it(`is read ${ecc ? 'with' : 'without'} check bytes`, () => {
      const image = decodeXip(ecc ? addCheckBytes(SAMPLE_XIP) : SAMPLE_XIP)!;
      assert.deepEqual([image.ecc, image.problems], [ecc, []]);
      assert.deepEqual([image.header?.imageSize, image.header?.buildUser], [5328, 'builder']);
      assert.deepEqual(
        image.sections.map(({ name, offset, size }) => [name, offset, size]),
        [
          ['.header', 0, 456],
          ['.loader_text', 456, 872],
          ['.base', 1328, 4000],
        ],
      );
    });
  }

  it('reads the same with any one bad bit in its header', () => {
    const chip = addCheckBytes(SAMPLE_XIP);
    const clean = decodeXip(chip);
    for (let at = 0; at < 513; at++) {
      chip[at]! ^= 1 << (at % 8);
      assert.deepEqual(decodeXip(chip), clean);
      chip[at]! ^= 1 << (at % 8);
    }
  });

  it('is found by any magic, and by a damaged one', () => {
    for (const magic of ['XIP   HW', 'XIP  SBE', 'XIP  QME', 'XIP PGPE'])
      assert.equal(problemsOf(buildXip({ magic })), '');
    assert.match(problemsOf(changed(0, 0x5b)), /^0: The XIP magic reads "\[IP SEPM"/);
    assert.match(problemsOf(changed(7, 0x4e)), /^0: The XIP magic reads "XIP SEPN"/);
    for (const other of [noise(600), new Uint8Array(600), new Uint8Array(0)])
      assert.equal(decodeXip(other), undefined);
  });

  it("has its problems at the chip's addresses", () => {
    assert.match(problemsOf(changed(0x80, 1)), /^7c: .* \.loader_text, .* runs past/);
    assert.match(problemsOf(addCheckBytes(changed(0x80, 1))), /^8b: /);
    assert.match(problemsOf(changed(0x82, 4)), /^ac: .* \.base overlaps \.loader_text\.$/);
    assert.match(problemsOf(changed(0x162, 0, 8)), /^160: .* less than its header/);
    assert.match(problemsOf(SAMPLE_XIP.subarray(0, 0x100)), /^100: .* inside the XIP header/);
    assert.match(problemsOf(SAMPLE_XIP.subarray(0, 0x200)), /^200: .* cut short .* 0x14CF/);
  });

  it('has sections within the data unless it has a problem, however it is damaged', () => {
    const images = [SAMPLE_XIP, addCheckBytes(SAMPLE_XIP)].map((bytes) => damaged(bytes, 513));
    fc.assert(
      fc.property(fc.oneof(...images), (bytes) => {
        const image = decodeXip(bytes);
        if (!image || image.problems.length > 0) return;
        const { length } = image.ecc ? stripCheckBytes(bytes) : bytes;
        for (const { offset, size } of image.sections) assert.ok(offset + size <= length);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
