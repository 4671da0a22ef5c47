// Gives the editor's terminals and tasks the command `spiseq`, which the build of a C driver needs.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type * as vscode from 'vscode';
import { writeFileAtomically } from '../../server/src/node/atomicWrite';

export function registerTerminalCommand(context: vscode.ExtensionContext): void {
  // C drivers do not run on Windows.
  if (process.platform === 'win32') return;
  const { environmentVariableCollection: variables, globalStorageUri } = context;
  const folder = path.join(globalStorageUri.fsPath, 'bin');
  try {
    writeScript(path.join(folder, 'spiseq'), context.asAbsolutePath('dist/cli.js'));
  } catch (error) {
    // The rest of the extension works without it.
    console.error('The command spiseq cannot be added to terminals:', error);
    return variables.clear();
  }
  variables.description = 'Adds the command `spiseq`';
  // It comes last, so that a `spiseq` that the user has installed is found first.
  variables.append('PATH', path.delimiter + folder);
}

/** The script is rewritten at each start, since an update moves the extension and the editor. */
function writeScript(file: string, cli: string): void {
  const command = [process.execPath, cli].map(quoted).join(' ');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeFileAtomically(file, `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${command} "$@"\n`);
  fs.chmodSync(file, 0o755);
}

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
