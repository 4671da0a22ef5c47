// npm run editor [-- PORT], after packaging: serves the examples to a browser.
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { CodeServer } from './lib/codeServer';
import { installCodeServer } from './lib/codeServerInstall';
import { inCache, inProject, TOUR, writeAtomically } from './lib/paths';
import { script } from './lib/script';
import { VSIX } from './lib/vsix';

const FIRST_SETTINGS = {
  'workbench.startupEditor': 'none',
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'telemetry.telemetryLevel': 'off',
};

function portIn(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new Error(`${text} is not a port. Try: npm run editor -- 8080`);
}

script(async ([portText = '0']) => {
  const port = portIn(portText);
  installCodeServer();
  const server = new CodeServer(inCache('editor'));
  if (!existsSync(server.settingsFile)) {
    writeAtomically(server.settingsFile, JSON.stringify(FIRST_SETTINGS, undefined, 2));
  }
  server.install(VSIX);
  // The editor has a terminal, and any user of this machine can reach loopback.
  const password = randomBytes(12).toString('base64url');
  const address = await server.serve({ port, password, open: inProject('examples') });
  console.log(`
Open      ${address}
Password  ${password}

Then open ${TOUR} and press F5. Only this machine can connect. Ctrl+C stops the editor.`);
});
