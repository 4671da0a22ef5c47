// Installs the dependencies if any is missing, so that every npm script works on a fresh clone.
// It runs before there is a TypeScript loader, hence plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));

function manifestIn(folder) {
  const file = join(folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

const installed = Object.entries(manifestIn(root).devDependencies).every(
  ([name, version]) => manifestIn(join(root, 'node_modules', name))?.version === version,
);

if (!installed) {
  process.stderr.write('Installing the dependencies. This takes about a minute, once.\n');
  const install = 'npm install --no-save --ignore-scripts --no-audit --no-fund';
  // These undo what an outer `npm install --global`, `--dry-run` or `--silent` passes down.
  const ownSettings = '--include=dev --no-global --no-dry-run --loglevel=error --prefix .';
  const { status } = spawnSync(`${install} ${ownSettings}`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  process.exit(status ?? 1);
}
