// `spiseq hwmon`, `spiseq decode occ` and `spiseq bmc`, as a user runs them.
import assert from 'node:assert/strict';
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../../scripts/lib/paths';
import { CLI, scratch, spiseq } from '../support/cli';
import { P10_RESPONSE } from '../support/occ';
import { blocksOf, read } from '../support/pages';
import { main } from '../support/programs';
import { skipWithout } from '../support/skip';

describe('spiseq hwmon', () => {
  const hwmon = (source: string) =>
    spiseq(['hwmon', 'a.spiseq', '--json'], { cwd: scratch({ 'a.spiseq': source }) });

  it('shows what main has changed, and null for a file that gives an errno', () => {
    const lines = [
      'print text(occ_hwmon("temp1_input"))',
      'occ_set_reading("temp1", 90)',
      'occ_set_reading("temp2", 255)',
    ];
    const { hwmon: files, output } = hwmon(`.include <occ>\n${main(...lines)}`).json();
    assert.deepEqual(
      [output, files.temp1_input, files.temp2_input, files.occ_dvfs_overtemp],
      [['45000'], '90000', null, '1'],
    );
  });

  it('takes a file with no main', () => {
    assert.equal(hwmon('.occ p8').json().hwmon.power1_label, '93');
  });

  it('shows no files if main fails', () => {
    const { status, json } = hwmon(main('expect 0'));
    assert.deepEqual(
      [status, json().hwmon, json().diagnostics[0].code],
      [1, null, 'expect-failed'],
    );
  });
});

describe('spiseq decode occ', () => {
  it('reads standard input', () => {
    assert.equal(
      spiseq(['decode', 'occ', '-', '--json'], { input: P10_RESPONSE }).json().hwmon.power2_cap,
      '2000000000',
    );
  });

  it('refuses a response that is cut short', () => {
    const { status, stderr } = spiseq(['decode', 'occ', '010000007B', '8300']);
    assert.equal(status, 2);
    assert.match(stderr, /^spiseq: .*claims 123 bytes of data, but it is cut short after 2\.\n$/);
  });
});

describe('spiseq bmc', () => {
  const { SPISEQ_BMC_PASSWORD: _password, ...plain } = process.env;
  const env = { ...plain, NO_PROXY: '*', no_proxy: '*' };
  let child: ChildProcess | undefined;

  async function start(args: string[], password?: string, cwd?: string) {
    const options = { cwd, env: { ...env, SPISEQ_BMC_PASSWORD: password } };
    const started = (child = spawn(
      process.execPath,
      [CLI, 'bmc', '--port', '0', ...args],
      options,
    ));
    const seen = { stdout: '', stderr: '' };
    await new Promise<void>((resolve, reject) => {
      for (const stream of ['stdout', 'stderr'] as const) {
        started[stream].on('data', (piece) => {
          seen[stream] += piece;
          if (/https:.*\n/.test(seen.stdout)) resolve();
        });
      }
      started.once('close', () => reject(new Error(seen.stderr)));
    });
    return { seen, url: /https:\S+/.exec(seen.stdout)![0] };
  }

  function shell(script: string, variables: object) {
    const options = { cwd: scratch(), env: { ...env, ...variables }, encoding: 'utf8' } as const;
    return spawnSync('sh', ['-ec', script], options).stdout;
  }

  before(function () {
    if (spawnSync('sh', ['-c', 'curl --version']).status !== 0) skipWithout(this, 'curl');
  });
  afterEach(() => child?.kill());

  it("takes the manual's curl commands", async () => {
    const { url, seen } = await start([], 'secret');
    assert.equal(seen.stdout, `${url}\n`);
    const { text } = blocksOf(read('docs/boot.md')).find(({ language }) => language === 'sh')!;
    const output = shell(text.replaceAll('https://127.0.0.1:2443', url), {
      SPISEQ_BMC_PASSWORD: 'secret',
    });
    const replies = output.split(/^(?=\{)/m).map((reply) => JSON.parse(reply));
    assert.deepEqual(
      replies.map(({ status }) => status),
      ['ok', 'ok', 'ok'],
    );
    assert.equal(
      replies[2].data['/xyz/openbmc_project/sensors/temperature/p0_core0_temp'].Value,
      45000,
    );
  });

  it("serves a file's board with a new password, tells why it does not boot, and stops cleanly", async () => {
    const cwd = scratch({ 'a.spiseq': main('engine 0', 'poke 0, ecc("NOT XIP!")') });
    const { url, seen } = await start(['a.spiseq'], undefined, cwd);
    const password = /password for root is (\w{32})$/m.exec(seen.stdout)![1];
    const output = shell(
      `token=$(curl -k -d "{\\"username\\": \\"root\\", \\"password\\": \\"$password\\"}" $url/login | grep token | awk '{print $2}' | tr -d '"')
       host=$url/xyz/openbmc_project/state/host0/attr
       curl -k -u "root:$password" $host/CurrentHostState
       curl -k -H "X-Auth-Token: $token" -X PUT -d '{"data": "xyz.openbmc_project.State.Host.Transition.On"}' $host/RequestedHostTransition
       curl -k -H "X-Auth-Token: $token" $host/CurrentHostState`,
      { url, password },
    );
    assert.deepEqual(output.match(/(?<=HostState\.)\w+/g), ['Off', 'Quiesced']);

    const second = spiseq(['bmc', '--port', new URL(url).port]);
    assert.equal(second.status, 2);
    assert.match(second.stderr, /another program uses it/);

    child!.kill('SIGINT');
    assert.deepEqual(await once(child!, 'close'), [0, null]);
    assert.match(seen.stderr, /boot-failed: Boot attempt 1 .* reads "NOT XIP!"/);
  });

  it('does not serve if main fails', () => {
    const cwd = scratch({ 'a.spiseq': main('expect 0') });
    const { status, stdout } = spiseq(['bmc', 'a.spiseq', '--port', '0'], { cwd });
    assert.deepEqual([status, stdout], [1, '']);
  });

  it('does not serve if the FSI link is too broken to power off', () => {
    const cwd = scratch({ 'a.spiseq': '.inject crc, frame = 1, count = 100' });
    const { status, stderr } = spiseq(['bmc', 'a.spiseq', '--port', '0'], { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /^spiseq: The BMC cannot power the host off\. .*ERRC/);
  });

  it('has the only bundle that holds the HTTP library', () => {
    const bundles = fs.readdirSync(inProject('dist')).filter((name) => name.endsWith('.js'));
    const hasServer = (name: string) =>
      fs.readFileSync(path.join(inProject('dist'), name), 'utf8').includes('Payload Too Large');
    assert.deepEqual(bundles.filter(hasServer), ['bmc.js']);
  });
});
