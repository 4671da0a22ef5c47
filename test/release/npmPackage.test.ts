import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { name, version } from '../../package.json';
import { inProject, ROOT } from '../../scripts/lib/paths';
import { needs } from '../drive/support';

const PROGRAM = `.include <seeprom>

routine main
    seeprom_write(0x100, "ok")
    print seeprom_read(0x100, 2)
end
`;

const LSP_HELLO = { jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } };
const DAP_HELLO = {
  seq: 1,
  type: 'request',
  command: 'initialize',
  arguments: { adapterID: name, pathFormat: 'path' },
};

/** A server's first output. It ends when its input does. */
async function answerOf(command: string, message: object) {
  const server = spawn(command, { shell: true });
  const body = JSON.stringify(message);
  let output = '';
  server.stdout.on('data', (chunk) => {
    output += chunk;
    if (output.endsWith('}')) server.stdin.end();
  });
  server.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  await once(server, 'close');
  return output;
}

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

  async function assertWorksFrom(source: string) {
    const flags = '--global --install-links --prefer-offline --no-audit --no-fund';
    shell(folder, `npm install ${flags} --prefix "${join(folder, 'global')}" "${source}"`);
    const spiseq = `"${join(folder, 'global', process.platform === 'win32' ? '' : 'bin', name)}"`;
    writeFileSync(join(folder, 'program.spiseq'), PROGRAM);
    assert.equal(shell(folder, `${spiseq} --version`).trim(), version);
    assert.equal(shell(folder, `${spiseq} run program.spiseq`).trim(), '6F 6B');
    assert.match(await answerOf(`${spiseq} lsp --stdio`, LSP_HELLO), /"hoverProvider"/);
    assert.match(await answerOf(`${spiseq} dap`, DAP_HELLO), /"supportsStepBack":true/);
    return spiseq;
  }

  function assertRunsDrivers(spiseq: string) {
    for (const [headers, header, source] of [
      ['', 'spiseq.h', 'a.c'],
      ['linux', 'spiseq_linux.h', 'b.c'],
      ['fapi2', 'fapi2.H', 'c.C'],
    ]) {
      const main = 'int main(void) { uint64_t status; return spiseq_getscom(0xC0048, &status); }';
      writeFileSync(join(folder, source), `#include <${header}>\n${main}\n`);
      const flags = shell(folder, `${spiseq} drive --cflags ${headers}`).trim();
      assert.ok(!flags.includes(ROOT), flags);
      shell(folder, `gcc ${source} ${flags} -lstdc++ -o test`);
      assert.match(shell(folder, `${spiseq} drive --strict -- ./test 2>&1`), /after 1 access/);
    }
  }

  it('works from npm pack, with its C headers', async function () {
    shell(ROOT, `npm pack --pack-destination "${folder}"`);
    const spiseq = await assertWorksFrom(join(folder, readdirSync(folder)[0]!));
    if (process.platform === 'win32') return;
    needs(this, 'gcc', 'g++');
    assertRunsDrivers(spiseq);
  });

  it('works from a git URL', async () => {
    commitWorkingTree(join(folder, 'repository'));
    await assertWorksFrom(`git+${pathToFileURL(join(folder, 'repository'))}`);
  });
});
