// The built command line, as a user runs it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inProject, ROOT } from '../../scripts/lib/paths';

export const CLI = inProject('dist', 'cli.js');

export interface CliOptions {
  cwd?: string;
  input?: string | Uint8Array;
  /** Flags for Node itself, such as a cap on memory. */
  node?: string[];
}

export function spiseq(args: string[], { cwd = ROOT, input, node = [] }: CliOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, CLI, ...args], {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    // Only so that a hang fails the test, in place of holding up the suite.
    timeout: 120_000,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

let root: string | undefined;

/** A new folder with these files. It is removed when the tests end. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  if (!root) {
    const made = (root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spiseq-'))));
    process.once('exit', () => fs.rmSync(made, { recursive: true, force: true }));
  }
  const folder = fs.mkdtempSync(path.join(root, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
