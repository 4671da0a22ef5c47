// Runs every example in the README and the docs.
//
//   ```spiseq              a whole program that is clean
//   ```spiseq CODE...      one that gives just these diagnostics
//   ```spiseq file=NAME    also saved, for the page's later examples; ```text file=NAME is only saved
//   ```console             `$ spiseq ...` and its output, in which a line `...` skips any lines
//   ```console cc          the same for any command, in a shell that has the tools for a C driver
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../scripts/lib/paths';
import { needs, shellEnvironment } from './drive/support';
import { CLI, scratch } from './support/cli';
import { diagnose } from './support/fixture';
import { blocksOf, PAGES, read } from './support/pages';
import { shown } from './support/programs';

function checkProgram(text: string, codes: string[], files: Record<string, string>) {
  const found = diagnose(text, { files, maxSteps: 1_000_000 }).filter(
    ({ severity, code }) => severity !== 'hint' || codes.includes(code),
  );
  assert.deepEqual([...new Set(found.map(({ code }) => code))], codes, found.map(shown).join('\n'));
}

function runInShell(command: string, cwd: string) {
  const options = { cwd, env: shellEnvironment(), encoding: 'utf8' } as const;
  return spawnSync('sh', ['-c', `exec 2>&1; ${command}`], options).stdout;
}

function runSpiseq(command: string, cwd: string) {
  const [, line, target] = /^spiseq (.*?)(?: > (\S+))?$/.exec(command) ?? assert.fail(command);
  const args = [...line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(([, a, b, c]) => a ?? b ?? c);
  // Both streams go to one file, as they do to a terminal.
  const terminal = path.join(cwd, 'terminal.txt');
  const screen = fs.openSync(terminal, 'w');
  const out = target ? fs.openSync(path.join(cwd, target), 'w') : screen;
  spawnSync(process.execPath, [CLI, ...args], { cwd, stdio: ['ignore', out, screen] });
  for (const descriptor of new Set([screen, out])) fs.closeSync(descriptor);
  return fs.readFileSync(terminal, 'utf8');
}

function checkSession(text: string, cwd: string, run: typeof runSpiseq) {
  for (const [, command, wanted] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const output = run(command, cwd).replaceAll('\\', '/');
    if (!patternOf(wanted.replaceAll('\\', '/')).test(output))
      assert.equal(output, wanted, command);
  }
}

function patternOf(wanted: string) {
  const literal = (line: string) => `${line.replace(/[^\w ]/g, '\\$&')}\\n`;
  const lines = wanted.split('\n').slice(0, -1);
  return new RegExp(
    `^${lines.map((line) => (line.trim() === '...' ? '(?:.*\\n)*?' : literal(line))).join('')}$`,
  );
}

for (const page of PAGES) {
  describe(`the examples in ${page}`, () => {
    const files: Record<string, string> = {};
    let cwd: string;
    before(() => {
      cwd = scratch();
      for (const folder of ['examples', 'test/formats/data']) {
        fs.cpSync(inProject(folder), path.join(cwd, folder), { recursive: true });
      }
    });

    for (const { language, words, text, line } of blocksOf(read(page))) {
      const name = words.find((word) => word.startsWith('file='))?.slice('file='.length);
      if (language !== 'spiseq' && language !== 'console' && !name) continue;
      it(`${language} at line ${line}`, function () {
        const isShell = words.includes('cc');
        if (isShell) needs(this, 'cc', 'c++', 'make', 'addr2line', 'python3');
        if (name) fs.writeFileSync(path.join(cwd, name), (files[name] = text));
        if (language === 'console') checkSession(text, cwd, isShell ? runInShell : runSpiseq);
        if (language === 'spiseq')
          checkProgram(
            text,
            words.filter((word) => !word.includes('=')),
            files,
          );
      });
    }
  });
}
