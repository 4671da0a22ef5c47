// Builds C drivers as a user does, and runs them under the built command line.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onPath } from '../../scripts/lib/paths';
import { compilerFlags, type HeaderSet } from '../../server/src/node/driver/includeFolder';
import { CLI, scratch, spiseq } from '../support/cli';
import { skipWithout } from '../support/skip';

export const STRICT_C = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror'];

export function dataText(name: string) {
  return fs.readFileSync(path.join(__dirname, 'data', name), 'utf8');
}

/** Call it in a `before` hook or a test. */
export function needs(test: { skip(): void }, ...tools: string[]) {
  if (process.platform === 'win32') test.skip();
  for (const tool of tools) if (!onPath(tool)) skipWithout(test, tool);
}

export function compile(cwd: string, [compiler, ...args]: string[], headers?: HeaderSet) {
  const flags = [...args, ...compilerFlags(headers).split(' ')];
  const { status, stderr } = spawnSync(compiler, flags, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, stderr);
}

/** For a shell, in which the command `spiseq` is the built one. */
export function shellEnvironment() {
  const bin = scratch({ spiseq: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  fs.chmodSync(path.join(bin, 'spiseq'), 0o755);
  return { ...process.env, PATH: bin + path.delimiter + process.env.PATH };
}

let folder: string | undefined;

/** The folder with scenarios.c, and `scenarios` built from it. */
export function scenarioFolder() {
  if (folder) return folder;
  const made = scratch({
    'scenarios.c': dataText('scenarios.c'),
    'processes.inc': dataText('processes.inc'),
  });
  compile(made, ['gcc', '-g', '-O2', '-pthread', ...STRICT_C, 'scenarios.c', '-o', 'scenarios']);
  return (folder = made);
}

/** The number of the line of scenarios.c that ends in this comment. */
export function lineMarked(comment: string, text = dataText('scenarios.c')) {
  const index = text.split('\n').findIndex((line) => line.endsWith(`/* ${comment} */`));
  assert.ok(index >= 0, comment);
  return index + 1;
}

/** Runs a command with `--json`, and gives the report with the exit status and standard error. */
export function drive(command: string[], flags: string[] = [], cwd = scenarioFolder()) {
  const { status, stderr, json } = spiseq(['drive', '--json', ...flags, '--', ...command], { cwd });
  const report = json();
  const codes = (report.diagnostics ?? []).map(({ code }) => code);
  return { ...report, status, stderr, codes };
}

export function scenario(words: string, ...flags: string[]) {
  return drive(['./scenarios', ...words.split(' ')], flags);
}

/** A process that has ended but that nobody has waited for does not count. */
export function isRunning(pid: number) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return /^\s*[^Z\s]/.test(stdout);
}
