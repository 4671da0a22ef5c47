// What the editor's extension host calls. It runs the suites that were bundled beside it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';

export function run() {
  const mocha = new Mocha({
    timeout: 120_000,
    forbidOnly: true,
    reporter: 'json',
    reporterOptions: { output: join(__dirname, 'report.json') },
  });
  for (const file of readdirSync(__dirname).sort()) {
    if (file.endsWith('.suite.js')) mocha.addFile(join(__dirname, file));
  }
  return new Promise<void>((resolve) => mocha.run(() => resolve()));
}
