import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { name, version } from '../../package.json';
import { inProject, ROOT } from '../../scripts/lib/paths';

const PROGRAM = `.include <seeprom>

routine main
    seeprom_write(0x100, "ok")
    print seeprom_read(0x100, 2)
end
`;

/** Through a shell, because on Windows npm and what it installs are batch files. */
function shell(cwd: string, command: string) {
  return execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

function git(cwd: string, ...args: string[]) {
  return execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

/** A repository of the working tree as it stands, with nothing built or installed. */
function commitWorkingTree(folder: string) {
  const files = git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((file) => file && existsSync(inProject(file)))) {
    cpSync(inProject(file), join(folder, file));
  }
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgSign=false'];
  git(folder, 'init');
  git(folder, 'add', '.');
  git(folder, ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message=Test');
}

describe('the command line, installed outside the checkout', function () {
  this.timeout(600_000);
  let folder: string;

  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'spiseq-release-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  function assertWorksFrom(source: string) {
    const flags = '--global --install-links --prefer-offline --no-audit --no-fund';
    shell(folder, `npm install ${flags} --prefix "${join(folder, 'global')}" "${source}"`);
    const spiseq = `"${join(folder, 'global', process.platform === 'win32' ? '' : 'bin', name)}"`;
    writeFileSync(join(folder, 'program.spiseq'), PROGRAM);
    assert.equal(shell(folder, `${spiseq} --version`).trim(), version);
    assert.equal(shell(folder, `${spiseq} run program.spiseq`).trim(), '6F 6B');
  }

  it('works from npm pack', () => {
    shell(ROOT, `npm pack --pack-destination "${folder}"`);
    assertWorksFrom(join(folder, readdirSync(folder)[0]!));
  });

  it('works from a git URL', () => {
    commitWorkingTree(join(folder, 'repository'));
    assertWorksFrom(`git+${pathToFileURL(join(folder, 'repository'))}`);
  });
});
