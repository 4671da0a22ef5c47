import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { becomes } from '../support/becomes';
import { CLI, scratch, spiseq } from '../support/cli';
import { drive, isRunning, needs, scenario, scenarioFolder } from './support';

/** A run whose driver has fallen asleep, with a temporary folder of its own. */
async function asleep(flags: string[], ...args: string[]) {
  const temporary = scratch();
  const command = ['sh', '-c', `./scenarios sleep_forever ${args.join(' ')}; exit`];
  const child = spawn(process.execPath, [CLI, 'drive', ...flags, '--', ...command], {
    cwd: scenarioFolder(),
    env: { ...process.env, TMPDIR: temporary },
  });
  const run = { child, temporary, stdout: '', stderr: '', pid: 0 };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  await becomes(() => /asleep \d+\n/.test(run.stdout), true);
  run.pid = Number(/asleep (\d+)/.exec(run.stdout)![1]);
  return run;
}

const channelsIn = (folder: string) =>
  fs.readdirSync(folder).filter((name) => /^spiseq/.test(name));

describe('spiseq drive, with a driver that', () => {
  before(function () {
    needs(this, 'gcc', 'addr2line', 'ps');
  });

  it('fails', () => {
    const { status, exitCode, stderr } = scenario('fail');
    assert.deepEqual([status, exitCode], [1, 3]);
    assert.match(stderr, /The driver failed, with exit status 3\./);
  });

  it('crashes, which loses none of its calls and saves no image', () => {
    const image = path.join(scratch(), 'chip.bin');
    const report = scenario('crash', '--save-image', image);
    assert.deepEqual([report.status, report.exitCode, report.signal], [1, 139, 'SIGSEGV']);
    assert.equal(report.diagnostics[0].count, 40);
    assert.equal(Math.floor(report.timeNs / 1e6), 100);
    assert.match(
      report.stderr,
      /crashed with SIGSEGV.*\n {2}It was last seen here: scenarios.c:\d+/,
    );
    assert.ok(!fs.existsSync(image));
  });

  it('forks children that take turns', () => {
    const { status, output, stderr } = scenario('fork_in_turn', '--strict');
    assert.deepEqual([status, output, stderr], [0, ['3'], '']);
  });

  it('forks a child that wants the simulator at the same time', () => {
    const { status, failure } = scenario('fork_at_once');
    assert.equal(status, 1);
    assert.match(failure, /has forked.*two processes/);
  });

  it('leaves a process behind', () => {
    const { output, warning } = scenario('leave_child');
    assert.match(warning, /still running.*has been stopped/);
    assert.ok(!isRunning(Number(output[0])));
  });

  it('writes rubbish to the channel', () => {
    const { status, failure } = scenario('rubbish');
    assert.equal(status, 1);
    assert.match(failure, /wrote bytes that are no request \(68 69 0A\)/);
  });

  it('never makes an access', () => {
    const { status, stderr } = drive(['true'], ['--strict']);
    assert.equal(status, 1);
    assert.match(stderr, /made no register access/);
  });

  it('is not there', () => {
    const { status, stderr } = spiseq(['drive', '--', 'scenarios'], { cwd: scenarioFolder() });
    assert.equal(status, 2);
    assert.match(stderr, /not on the PATH.*write \.\/scenarios/);
  });

  it('is run without the simulator', () => {
    const options = { cwd: scenarioFolder(), encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync('./scenarios', ['right'], options);
    assert.equal(status, 2);
    assert.match(stderr, /Run it with `spiseq drive/);
  });

  it('ignores Ctrl+C, which leaves no process, socket or image', async () => {
    const folder = scratch({ 'chip.bin': 'old' });
    const run = await asleep(['--save-image', path.join(folder, 'chip.bin')], 'stubborn');
    const [channel] = channelsIn(run.temporary);
    assert.equal(fs.statSync(path.join(run.temporary, channel)).mode & 0o777, 0o700);
    run.child.kill('SIGINT');
    assert.deepEqual(await once(run.child, 'close'), [1, null]);
    assert.match(run.stderr, /Ctrl\+C .* the driver was stopped/);
    assert.deepEqual([isRunning(run.pid), channelsIn(run.temporary)], [false, []]);
    assert.deepEqual(fs.readdirSync(folder), ['chip.bin']);
    assert.equal(fs.readFileSync(path.join(folder, 'chip.bin'), 'utf8'), 'old');
  });

  it('outlives a simulator that is killed outright', async () => {
    const run = await asleep([]);
    run.child.kill('SIGKILL');
    await becomes(() => [isRunning(run.pid), channelsIn(run.temporary)], [false, []]);
  });

  it('is on Windows', () => {
    const cwd = scratch({
      'windows.cjs': "Object.defineProperty(process, 'platform', { value: 'win32' });",
    });
    const { status, stderr } = spiseq(['drive', '--', 'test.exe'], {
      cwd,
      node: ['-r', './windows.cjs'],
    });
    assert.equal(status, 2);
    assert.match(stderr, /does not work on Windows.*WSL/);
  });
});
