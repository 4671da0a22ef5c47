import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { CodeServer } from './codeServer';
import { installCodeServer } from './codeServerInstall';
import { inCache, inProject, TOUR, writeAtomically } from './paths';
import { VSIX } from './vsix';

const FIRST_SETTINGS = {
  'workbench.startupEditor': 'none',
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'telemetry.telemetryLevel': 'off',
};

/** Serves an editor with the packaged extension until the process ends. Port 0 is any free port. */
export async function serveExamples(port = 0): Promise<void> {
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
}
