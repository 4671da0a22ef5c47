import assert from 'node:assert/strict';
import { encodeImageAs } from '../../server/src/formats/image';
import { scratch, spiseq } from '../support/cli';
import { noise, SAMPLE_VPD, sampleChip } from '../support/images';

function chipWith(flips: Record<number, number>) {
  const chip = sampleChip();
  for (const [address, mask] of Object.entries(flips)) chip[+address] ^= mask;
  return chip;
}

describe('spiseq inspect', () => {
  const cwd = scratch({
    'good.bin': sampleChip(),
    'worn.bin': chipWith({ 20: 1 }),
    'bad.bin': chipWith({ 20: 1, 45: 3 }),
    'other.bin': chipWith({ 0x30076: 6 }),
    'vpd.txt': encodeImageAs(SAMPLE_VPD, 'xxd'),
    'cut.bin': SAMPLE_VPD.subarray(0, 0x80),
    'noise.bin': noise(900),
  });
  const inspect = (...args: string[]) => spiseq(['inspect', ...args], { cwd });

  it('gives the sections, the keywords and the bad words as JSON', () => {
    const result = inspect('bad.bin', '--json');
    const { xip, vpd, ecc, problems } = result.json();
    assert.deepEqual([xip.ecc, xip.size], [true, 5328]);
    assert.deepEqual(xip.sections[1], { name: '.loader_text', offset: 456, size: 872 });
    assert.deepEqual([vpd.offset, vpd.records.VINI.PN], [0x30000, '53494D30303031']);
    assert.deepEqual([ecc, problems], [{ correctable: [18], uncorrectable: [45] }, []]);
    assert.equal(result.status, 1);
  });

  it('names the place of a correctable word, and does not fail for it', () => {
    const { status, stdout } = inspect('worn.bin');
    assert.match(stdout, /0x00012 {2}correctable: bit 23 is wrong, in .*second loader entry/);
    assert.equal(status, 0);
  });

  it('reads a dump of VPD alone, and gives null for what is absent', () => {
    const { format, xip, vpd, ecc } = inspect('vpd.txt', '--json').json();
    assert.deepEqual([format, xip, vpd.offset, ecc], ['xxd', null, 0, null]);
  });

  it('fails for a broken structure, with its address', () => {
    const { status, stdout } = inspect('cut.bin');
    assert.match(stdout, /0x00080 {2}The data ends inside the VPD record VINI/);
    assert.equal(status, 1);
  });

  it('says that it checked no word, until --ecc asks for all', () => {
    const { status, stdout } = inspect('noise.bin');
    assert.match(stdout, /no XIP image at 0[^]*--ecc checks every word/);
    assert.deepEqual([status, inspect('noise.bin', '--ecc').status], [0, 1]);
  });

  it('lists the differences from another image by keyword', () => {
    const { status, stdout } = inspect('good.bin', '--against', 'other.bin');
    assert.match(
      stdout,
      /1 byte differs\.\n {2}primary VPD › VINI › PN: "SIM0001".* here, "SIM0007"/,
    );
    assert.equal(status, 0);
    assert.deepEqual(inspect('good.bin', '--against', 'other.bin', '--json').json().differences, [
      { offset: 0x30076, size: 1, in: ['primary VPD', 'VPD', 'VINI', 'PN'] },
    ]);
  });

  it('ends with status 2 for a file that it cannot read', () => {
    const { status, stderr } = inspect('good.bin', '--against', 'none.bin');
    assert.deepEqual(
      [status, stderr],
      [2, 'spiseq: Cannot read none.bin: there is no such file.\n'],
    );
  });
});
