// The built product on Node.js for Windows, under Wine, where paths ignore letter case.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inProject, onPath } from '../../scripts/lib/paths';
import { WINDOWS_NODE, WINE_ENVIRONMENT } from '../../scripts/lib/wine';
import { scratch } from '../support/cli';
import { skipWithout } from '../support/skip';

const PROGRAM = `.include <seeprom>
.include "sub\\\\Shared.spiseq"
.include "SUB/shared.spiseq"
routine main
    print ANSWER, seeprom_read(0, 1)
end
`;

describe('on Windows', function () {
  this.timeout(300_000);
  let results;
  let work: string;

  before(function () {
    if (!onPath('wine') || !fs.existsSync(WINDOWS_NODE)) {
      return skipWithout(this, 'Wine, and then `npm run windows:install`');
    }
    const cwd = scratch({
      'My Work/main.spiseq': PROGRAM.replaceAll('\n', '\r\n'),
      'My Work/sub/Shared.spiseq': '.equ ANSWER, 42\n\ntest "t"\n    expect ANSWER\nend\n',
    });
    work = path.join(cwd, 'My Work');
    for (const folder of ['dist', 'server/library']) {
      fs.cpSync(inProject(folder), path.join(cwd, 'spiseq', folder), { recursive: true });
    }
    const log = path.join(cwd, 'log.txt');
    const output = fs.openSync(log, 'w');
    spawnSync('wine', [WINDOWS_NODE, path.join(__dirname, 'windowsSmoke.cjs')], {
      cwd,
      env: WINE_ENVIRONMENT,
      stdio: ['ignore', output, output],
      timeout: 240_000,
    });
    fs.closeSync(output);
    const saved = path.join(cwd, 'results.json');
    assert.ok(fs.existsSync(saved), fs.readFileSync(log, 'utf8'));
    results = JSON.parse(fs.readFileSync(saved, 'utf8'));
    assert.equal(results.platform, 'win32');
  });

  it('runs a program that includes one file under two spellings, and saves an image', () => {
    assert.equal(results.run.stdout, '0x2A FF\n', results.run.stderr);
    assert.equal(fs.statSync(path.join(work, 'saved.bin')).size, 512 * 1024);
  });

  it('takes wildcards and folders', () => {
    assert.deepEqual(results.check, { status: 0, stdout: '', stderr: '' });
    assert.match(results.test.stdout, /^sub\\Shared\.spiseq$[^]*^1 passed, 0 failed$/m);
    assert.deepEqual(results.fmt, { status: 0, stdout: '', stderr: '' });
  });

  it('says that `drive` does not work there', () => {
    assert.equal(results.drive.status, 2);
    assert.match(results.drive.stderr, /Windows/);
  });

  it('renames a name in both its files, but none in the shipped library', () => {
    const { diagnostics, ownName, libraryName } = results.lsp;
    assert.deepEqual(diagnostics, []);
    assert.equal(Object.keys(ownName.result.changes).length, 2);
    assert.match(libraryName.error?.message ?? JSON.stringify(libraryName), /library/);
    assert.equal(libraryName.result, undefined);
  });

  it('stops at a breakpoint whose path is in other letter case', () => {
    assert.deepEqual(results.dap, { event: 'stopped', line: 5 });
  });
});
