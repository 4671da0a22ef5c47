import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, onPath } from '../../scripts/lib/paths';
import { Exporter, type ScriptFormat } from '../../server/src/formats/export/exporter';
import { pdbgScript } from '../../server/src/formats/export/pdbgScript';
import { QTEST_SCRIPT } from '../../server/src/formats/export/qtestScript';
import { QtestServer } from '../../server/src/formats/qtest/server';
import { TARGETS } from '../../server/src/hardware/targets';
import { System } from '../../server/src/simulator/system';
import { scratch } from '../support/cli';
import { main, programOf, run } from '../support/programs';
import { skipWithout } from '../support/skip';
import { importText } from './logs';

function exported(source: string, format: ScriptFormat, name = 'main.spiseq') {
  let script = format.header(name);
  const exporter = new Exporter(format, (text) => (script += text));
  assert.ok(run(source, {}, exporter).passed);
  exporter.finish();
  return script;
}

const PDBG_SCRIPT = pdbgScript('scom');
const example = (name: string) => readFileSync(inProject('examples', name), 'utf8');
const WRITE_AND_READ = `.include <seeprom>\n${main('seeprom_write(0, "written!")', 'print seeprom_read(0, 8)')}`;

describe('export as qtest', () => {
  const names = readdirSync(inProject('examples')).filter((name) => name.endsWith('.spiseq'));
  // qtest reaches only the controllers, and not FSI or the BMC.
  for (const name of names.filter((name) => !/cfam|<(occ|bmc)>/.test(example(name)))) {
    it(`of ${name}, imported and exported again, is the same`, () => {
      const script = exported(example(name), QTEST_SCRIPT);
      assert.equal(exported(importText(script), QTEST_SCRIPT), script);
    });
  }

  for (const setup of ['.target p10', '.target qemu', '.via fsi2pib']) {
    it(`waits out the write cycle of a program with ${setup}`, () => {
      const script = exported(`${setup}\n${WRITE_AND_READ}`, QTEST_SCRIPT);
      const answers = new QtestServer(new System(TARGETS.p10)).feed(Buffer.from(script));
      assert.ok(Buffer.from(answers).includes(`OK 0x${Buffer.from('written!').toString('hex')}`));
    });
  }

  it('keeps a delay, and adds only what a write cycle needs beyond it', () => {
    const source = `sequence command(n = 1)\nselect 1\nshift_n1 n\ndeselect\nend
${main('load command', 'send 6', 'load command(5)', 'send 2, be(0, 3), 1', 'delay 2 ms')}`;
    const steps = exported(source, QTEST_SCRIPT).match(/clock_step.*/g);
    assert.deepEqual(steps, ['clock_step 2000000', 'clock_step 3000000']);
  });
});

describe('export as pdbg', () => {
  /** It logs each call, and answers with the lines of `answers`, the last one for ever. */
  const FAKE_PDBG = `echo "$*" >> calls
[ "$1" = getscom ] || exit 0
echo "p0: $2 = $(head -n "$(grep -c getscom calls)" answers | tail -n 1) (/proc0/pib)"`;

  function runScript(context: Mocha.Context, source: string, answers: string[], name?: string) {
    if (!onPath('sh')) skipWithout(context, 'sh');
    const cwd = scratch({ pdbg: FAKE_PDBG, answers: answers.join('\n'), calls: '' });
    const env = { ...process.env, PDBG: 'sh pdbg', POLLS: '4' };
    const script = exported(source, PDBG_SCRIPT, name);
    const { status, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
    return { status, stderr, calls: readFileSync(join(cwd, 'calls'), 'utf8').trim().split('\n') };
  }

  const POLL = 'getscom 0x000C0048';
  const RECEIVE = ['write seq, 0x1131410000000000', 'write tdr, 0 ; allow ecc-uncorrectable'];

  for (const [condition, before, after] of [
    ['idle', '0x0004010200000000', '0x8001001400000000'],
    ['tdr_empty', '0x8804010200000000', '0x8004010200000000'],
    ['rdr_full', '0x0804010200000000', '0x8004010200000000'],
    ['index 3', '0x8004010200000000', '0x8004010300000000'],
  ] as const) {
    it(`polls until a slow chip meets "wait ${condition}"`, function () {
      const source = main(...RECEIVE, `wait ${condition}`, 'write mm, 1');
      const { status, calls } = runScript(this, source, [before, before, after]);
      assert.deepEqual(calls.slice(2), [POLL, POLL, POLL, 'putscom 0x000C0044 0x0000000000000001']);
      assert.equal(status, 0);
    });
  }

  it('gives up on a chip that hangs, and writes no more', function () {
    const result = runScript(this, main('wait idle', 'write mm, 1'), ['0x0004010200000000']);
    assert.deepEqual(result.calls, [POLL, POLL, POLL, POLL]);
    assert.match(result.stderr, /Gave up waiting for idle after 4 polls.*0x0004010200000000/);
    assert.equal(result.status, 1);
  });

  it("gives FSI addresses in words, and keeps the file's name a comment", function () {
    const source = `.via fsi2pib\n${main('putcfam 0x2860, 0', 'delay 1 us')}`;
    const { calls } = runScript(this, source, [], 'x\n$PDBG oops #.spiseq');
    assert.deepEqual(calls, ['putcfam 0x2818 0x00000000']);
  });

  it('sleeps for whole seconds and for parts of one', () => {
    const script = exported(main('delay 10000 ms', 'delay 150 us', 'delay 0 ns'), PDBG_SCRIPT);
    assert.deepEqual(script.match(/^sleep.*/gm), ['sleep 10', 'sleep 0.00015', 'sleep 0']);
  });

  it('can be imported', () => {
    const source = importText(exported(WRITE_AND_READ, PDBG_SCRIPT));
    assert.deepEqual(programOf(source).diagnostics, []);
    assert.equal(run(source).output.at(-1), '77 72 69 74 74 65 6E 21');
  });
});
