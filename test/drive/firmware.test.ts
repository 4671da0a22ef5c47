import assert from 'node:assert/strict';
import { scratch } from '../support/cli';
import { compile, dataText, drive, lineMarked, needs } from './support';

const TEXT = dataText('firmware.C');
const RIGHT_OUTPUT = ['1 5010FC00'];

describe('a C++ driver in the manner of the boot firmware', () => {
  let cwd: string;
  const build = (compiler: string, ...flags: string[]) =>
    compile(cwd, [compiler, '-g', '-O1', '-Wall', '-Werror', 'firmware.C', ...flags], 'fapi2');
  const without = (waits: string, ...flags: string[]) =>
    drive(['./test', waits], ['--strict', ...flags], cwd);

  before(function () {
    needs(this, 'g++', 'addr2line');
    cwd = scratch({ 'firmware.C': TEXT });
    build('g++', '-o', 'test');
  });

  for (const timing of ['overlap', 'lockstep']) {
    it(`is clean in ${timing} timing, whether it sleeps between polls or not`, () => {
      for (const waits of ['', 'sleep']) {
        const { status, output, codes } = without(waits, '--timing', timing);
        assert.deepEqual([codes, output, status], [[], RIGHT_OUTPUT, 0]);
      }
    });

    for (const [waits, code, caller] of [
      ['tdr', 'race', 'send'],
      ['rdr', 'race', 'receive'],
      ['idle', 'race', 'seq'],
      ['stored', 'device-busy', 'start'],
    ]) {
      it(`gives ${code} in ${timing} timing, without the waits: ${waits}`, () => {
        const { status, diagnostics } = without(waits, '--timing', timing);
        const [first] = diagnostics;
        const { line } = first.related.find(({ message }) => message === 'Called from here.');
        assert.deepEqual([status, first.code, line], [1, code, lineMarked(caller, TEXT)]);
      });
    }
  }

  it("gives race for taking a byte that the TPM's loop polls", () => {
    const [{ code, message }] = without('index sleep').diagnostics;
    assert.equal(code, 'race');
    assert.match(message, /loop .* may still be running/);
  });

  it('is shown the access that it should have waited for, and not its helper', () => {
    const [{ message, line }] = without('rdr').diagnostics[0].related;
    assert.deepEqual(
      [message, line],
      ['This access sets the shift going.', lineMarked('start', TEXT)],
    );
  });

  it('gives the same answers big-endian', function () {
    needs(this, 'powerpc64-linux-gnu-g++', 'qemu-ppc64');
    build('powerpc64-linux-gnu-g++', '-static', '-o', 'big');
    const { status, output, codes } = drive(['qemu-ppc64', './big'], ['--strict'], cwd);
    assert.deepEqual([codes, output, status], [[], RIGHT_OUTPUT, 0]);
  });
});
