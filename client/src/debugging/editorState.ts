// What the adapter must know of the editor: it runs the text on the screen, and follows that text so
// that lines stay right while it changes.
import * as vscode from 'vscode';
import { SET_EDITOR_STATE, type EditorState } from '../../../server/src/protocol/debugging';
import { isPanel } from '../panels/group';
import type { Sessions } from './sessions';

export const DEBUG_TYPE = 'spiseq';

/** What the adapter calls this document. */
export function programPath(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

/** The other way round. One letter before a colon is a drive, and no scheme. */
export function uriOfProgram(file: string): vscode.Uri {
  return /^[a-z][a-z\d+.-]+:/i.test(file) ? vscode.Uri.parse(file) : vscode.Uri.file(file);
}

export function editorState(): EditorState {
  const { textDocuments, workspaceFolders = [], isTrusted } = vscode.workspace;
  const unsaved = textDocuments.filter(
    ({ languageId, isDirty, uri }) =>
      languageId === 'spiseq' && uri.scheme !== 'debug' && (isDirty || uri.scheme !== 'file'),
  );
  return {
    unsaved: Object.fromEntries(unsaved.map((one) => [programPath(one.uri), one.getText()])),
    confinedTo: isTrusted ? undefined : workspaceFolders.map(({ uri }) => uri.fsPath),
    showsBus: vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(isBusView)),
    showsLaunchErrors: true,
  };
}

export function reportEditorState(sessions: Sessions): vscode.Disposable {
  const { workspace, window } = vscode;
  const report = (): void => {
    if (sessions.all.size > 0) sessions.tell(SET_EDITOR_STATE, editorState());
  };
  const reportIfOurs = ({ languageId }: vscode.TextDocument): void => {
    if (languageId === 'spiseq') report();
  };
  return vscode.Disposable.from(
    sessions.onDidStart(report),
    workspace.onDidChangeTextDocument(({ document }) => reportIfOurs(document)),
    workspace.onDidSaveTextDocument(reportIfOurs),
    workspace.onDidCloseTextDocument(reportIfOurs),
    window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
      if ([...opened, ...closed].some(isBusView)) report();
    }),
  );
}

function isBusView(tab: vscode.Tab): boolean {
  return isPanel(tab, 'bus');
}
