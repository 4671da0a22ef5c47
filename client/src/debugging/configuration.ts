// Completes a launch configuration from the editor: the open file, the settings, the buffers.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { DEBUG_TYPE, editorState, programPath } from './editorState';

/** These settings are the defaults of the attributes of the same names. */
const SETTINGS = ['maxSteps', 'unitClockMHz', 'fsiUnitClockMHz'];

export function configurationFor(uri: vscode.Uri, test?: string): vscode.DebugConfiguration {
  const name = test ?? path.posix.basename(uri.path);
  return { type: DEBUG_TYPE, request: 'launch', name, program: programPath(uri), test };
}

/** The one that has the keyboard, or else the one beside a panel that has. */
export function activeProgram(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors, showErrorMessage } = vscode.window;
  const found = [activeTextEditor, ...visibleTextEditors].find(
    (editor) => editor?.document.languageId === 'spiseq' && editor.document.uri.scheme !== 'debug',
  );
  if (!found) void showErrorMessage('Open the .spiseq file that you want to run, and try again.');
  return found?.document.uri;
}

export const configurationProvider: vscode.DebugConfigurationProvider = {
  resolveDebugConfiguration(_folder, given) {
    // With no launch.json it is empty. And VS Code's own `${file}` fails for an untitled buffer.
    if (given.request && given.program !== '${file}') return given;
    const uri = activeProgram();
    return uri && { ...configurationFor(uri), ...given, program: programPath(uri) };
  },

  resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
    const settings = vscode.workspace.getConfiguration('spiseq', folder);
    return {
      // A run may be over in a moment, and its output is then all that there is to see.
      internalConsoleOptions: 'openOnSessionStart',
      ...Object.fromEntries(SETTINGS.map((name) => [name, settings.get(name)])),
      ...given,
      editor: editorState(),
    };
  },
};
