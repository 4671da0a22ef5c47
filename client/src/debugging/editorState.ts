// What the adapter must know of the editor: it runs the text on the screen, and follows that text so
// that lines stay right while it changes.
import * as vscode from 'vscode';
import { SET_EDITOR_STATE, type EditorState } from '../../../server/src/protocol/debugging';
import { isPanel } from '../panels/group';

export const DEBUG_TYPE = 'spiseq';

/** What the adapter calls this document. */
export function programPath(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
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
  };
}

export function reportEditorState(): vscode.Disposable {
  const { debug, workspace, window } = vscode;
  const sessions = new Set<vscode.DebugSession>();
  const report = (): void => {
    for (const session of sessions) {
      // A session that is just ending has no use for it.
      session.customRequest(SET_EDITOR_STATE, editorState()).then(undefined, () => undefined);
    }
  };
  const reportIfOurs = ({ languageId }: vscode.TextDocument): void => {
    if (languageId === 'spiseq') report();
  };
  return vscode.Disposable.from(
    debug.onDidStartDebugSession((session) => {
      if (session.type !== DEBUG_TYPE) return;
      sessions.add(session);
      report();
    }),
    debug.onDidTerminateDebugSession((session) => sessions.delete(session)),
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
