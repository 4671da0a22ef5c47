// Runs test/editor/suite inside an editor: desktop VS Code if there is one, else code-server.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { CodeServer } from '../../../scripts/lib/codeServer';
import { inProject } from '../../../scripts/lib/paths';
import { stageExtension } from '../../../scripts/lib/vsix';
import { launchChromium } from '../../support/browser';
import type { Scratch } from './servedEditor';

export interface Outcome {
  fullTitle: string;
  err: { message?: string; stack?: string };
}

export interface Report {
  passes: Outcome[];
  failures: Outcome[];
  pending: Outcome[];
}

interface Paths {
  extensionDevelopmentPath: string;
  extensionTestsPath: string;
}

async function bundleSuites(outdir: string) {
  const folder = inProject('test/editor/suite');
  const ending = `${process.env.SPISEQ_SUITE ?? ''}.suite.ts`;
  const suites = readdirSync(folder).filter((file) => file.endsWith(ending));
  const mocha = require.resolve('mocha');
  await build({
    entryPoints: [join(__dirname, 'suiteMain.ts'), ...suites.map((file) => join(folder, file))].map(
      (file) => ({ in: file, out: basename(file, '.ts') }),
    ),
    outdir,
    bundle: true,
    platform: 'node',
    alias: { mocha },
    external: ['vscode', mocha],
  });
}

async function runOnDesktop(vscodeExecutablePath: string, scratch: Scratch, paths: Paths) {
  await runTests({
    ...paths,
    vscodeExecutablePath,
    launchArgs: [
      scratch.workspace,
      `--user-data-dir=${join(scratch.home, 'data')}`,
      `--extensions-dir=${join(scratch.home, 'extensions')}`,
      // On Windows they pass through a shell.
    ].map((arg) => (process.platform === 'win32' ? `"${arg}"` : arg)),
    // Inherited from a terminal inside VS Code, this would start a bare Node.
    extensionTestsEnv: { ELECTRON_RUN_AS_NODE: undefined },
  });
}

async function runServed(scratch: Scratch, paths: Paths) {
  const server = new CodeServer(scratch.home);
  const browser = await launchChromium();
  try {
    const address = new URL(await server.serve());
    const remote = ([key, path]: string[]) => [key, `vscode-remote://${address.host}${path}`];
    address.searchParams.set('folder', scratch.workspace);
    address.searchParams.set('payload', JSON.stringify(Object.entries(paths).map(remote)));

    const page = await browser.newPage();
    let exit = () => {};
    const exited = new Promise<void>((resolve) => (exit = resolve));
    page.on('crash', exit);
    await page.exposeFunction('codeAutomationExit', exit);
    await page.exposeFunction('codeAutomationLog', (level: string, args: unknown[]) => {
      if (process.env.SPISEQ_SUITE) console.log(`[${level}]`, ...args);
    });
    await page.goto(address.href, { timeout: 0 });
    await exited;
  } finally {
    await browser.close();
    await server.stop();
  }
}

export async function runSuites(scratch: Scratch, desktop: string | undefined): Promise<Report> {
  const extension = join(scratch.home, 'extension');
  const tests = join(extension, 'tests');
  cpSync(inProject('examples'), scratch.workspace, { recursive: true });
  stageExtension(extension);
  await bundleSuites(tests);

  const paths = {
    extensionDevelopmentPath: extension,
    extensionTestsPath: join(tests, 'suiteMain.js'),
  };
  await (desktop ? runOnDesktop(desktop, scratch, paths) : runServed(scratch, paths));

  // A crashed extension host exits with 0, so only the report shows that the suites ran.
  const report = join(tests, 'report.json');
  if (!existsSync(report)) throw new Error('The extension host ended before the suites did.');
  return JSON.parse(readFileSync(report, 'utf8'));
}
