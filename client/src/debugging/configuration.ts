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

/** Those of the folder's launch.json, or of the workspace's. */
export function launchConfigurations(folder?: vscode.WorkspaceFolder): vscode.DebugConfiguration[] {
  return vscode.workspace.getConfiguration('launch', folder).get('configurations', []);
}

/** The one that has the keyboard; or else one beside the panel that has, or behind that panel. */
export function programInView(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const isProgram = ({ languageId, uri }: vscode.TextDocument): boolean =>
    languageId === 'spiseq' && uri.scheme !== 'debug';
  const visible = [activeTextEditor, ...visibleTextEditors].flatMap((one) => one?.document ?? []);
  const behind = vscode.workspace.textDocuments.filter(
    (document) => !activeTextEditor && isProgram(document) && groupOf(document.uri),
  );
  // Among several hidden programs, any choice would be a guess.
  return (visible.find(isProgram) ?? (behind.length === 1 ? behind[0] : undefined))?.uri;
}

/** Like `programInView`, but it tells the user if there is none. */
export function activeProgram(): vscode.Uri | undefined {
  const uri = programInView();
  if (uri) return uri;
  void vscode.window.showErrorMessage('Open the .spiseq file that you want to run, and try again.');
  return undefined;
}

/** Gives it the keyboard, in the group that already has it, and never on top of a panel. */
export async function showProgram(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
  const viewColumn = groupOf(uri)?.viewColumn ?? vscode.window.visibleTextEditors[0]?.viewColumn;
  await vscode.window.showTextDocument(uri, { viewColumn, selection });
}

function groupOf(uri: vscode.Uri): vscode.TabGroup | undefined {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const showsIt = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
  return [activeTabGroup, ...all].find(({ tabs }) => tabs.some(showsIt));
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
