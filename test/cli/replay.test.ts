import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, spiseq } from '../support/cli';

const sample = (name: string) => readFileSync(join(__dirname, '../formats/data', name), 'utf8');

function withSample(command: string, name: string, ...flags: string[]) {
  const cwd = scratch({ 'a.log': sample(name) });
  return { cwd, ...spiseq([command, 'a.log', ...flags], { cwd }) };
}

describe('spiseq replay', () => {
  it('says in its help that it has no step limit, unlike run', () => {
    assert.match(spiseq(['replay', '--help']).stdout, /step-limit \(default: no limit\)/);
    assert.match(spiseq(['run', '--help']).stdout, /step-limit \(default: \d+\)/);
  });

  it('is silent for a right log', () => {
    const { status, stdout, stderr } = withSample(
      'replay',
      'drivers/linux-write-read.dmesg',
      '--strict',
    );
    assert.deepEqual([status, stdout, stderr], [0, '', '']);
  });

  it("shows a finding on the log's line, as import does on standard error", () => {
    const { status, stdout } = withSample('replay', 'drivers/short-sequence.dmesg');
    assert.match(
      stdout,
      /^a\.log:605:1: error: .*\[deadlock\]\n {2}605 \| .*Read 08.*\n.*\n.*starts here: a\.log:21:1\n$/,
    );
    const imported = withSample('import', 'drivers/short-sequence.dmesg');
    assert.deepEqual([status, imported.status, imported.stderr], [1, 0, stdout]);
  });

  it('fails for a warning with --strict, unless that is allowed', () => {
    const statuses = [[], ['--strict'], ['--strict', '--allow', 'unpaced-receive']].map(
      (flags) => withSample('replay', 'drivers/unpaced.dmesg', ...flags).status,
    );
    assert.deepEqual(statuses, [0, 1, 0]);
  });

  it('saves what a failing log shows of the chip, but never over the log', () => {
    const { cwd, status } = withSample(
      'replay',
      'drivers/bad-word.qtest',
      '--save-image',
      'chip.bin',
    );
    const saved = readFileSync(join(cwd, 'chip.bin')).toString('hex', 0x4801b, 0x48023);
    assert.deepEqual([status, saved], [1, 'e3646067053b18e1']);
    assert.match(
      spiseq(['replay', 'a.log', '--save-image', 'a.log'], { cwd }).stderr,
      /would replace/,
    );
  });

  it('takes one of several processors, from standard input', () => {
    const input = sample('sessions/two-processors.log');
    const refused = spiseq(['replay', '-'], { input });
    assert.match(refused.stderr, /log:11: .*processor 0 and processor 1/);
    const { accesses, diagnostics } = spiseq(['replay', '-', '--processor', '1', '--json'], {
      input,
    }).json();
    assert.deepEqual([refused.status, accesses, diagnostics], [2, 8, []]);
  });

  it('counts the findings that it does not show', () => {
    const input = `Write 07[1131451000000000].\n${'Read 06[0000000000000000].\n'.repeat(150)}`;
    const { stdout, stderr } = spiseq(['replay', '-'], { input });
    assert.equal(stdout.match(/\[rdr-underrun]/g).length, 10);
    assert.match(stderr, /rdr-underrun was found 150 times\. The first 10 are shown/);
    assert.equal(spiseq(['replay', '-', '--allow', 'rdr-underrun'], { input }).stderr, '');
  });
});
