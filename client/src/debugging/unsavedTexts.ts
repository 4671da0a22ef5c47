// The adapter runs the text on the screen, and follows it so that lines stay right while it changes.
import * as vscode from 'vscode';
import { SET_UNSAVED, type UnsavedTexts } from '../../../server/src/protocol/debugging';

/** What the adapter calls this document. */
export function programPath(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

export function unsavedTexts(): UnsavedTexts {
  const documents = vscode.workspace.textDocuments.filter(
    ({ languageId, isDirty, uri }) =>
      languageId === 'spiseq' && uri.scheme !== 'debug' && (isDirty || uri.scheme !== 'file'),
  );
  return Object.fromEntries(documents.map((one) => [programPath(one.uri), one.getText()]));
}

export function reportUnsavedTexts(): vscode.Disposable {
  const { debug, workspace } = vscode;
  const sessions = new Set<vscode.DebugSession>();
  const report = ({ languageId }: vscode.TextDocument): void => {
    if (languageId !== 'spiseq') return;
    for (const session of sessions) {
      // A session that is just ending has no use for it.
      session
        .customRequest(SET_UNSAVED, { unsaved: unsavedTexts() })
        .then(undefined, () => undefined);
    }
  };
  return vscode.Disposable.from(
    debug.onDidStartDebugSession((session) => session.type === 'spiseq' && sessions.add(session)),
    debug.onDidTerminateDebugSession((session) => sessions.delete(session)),
    workspace.onDidChangeTextDocument(({ document }) => report(document)),
    workspace.onDidSaveTextDocument(report),
    workspace.onDidCloseTextDocument(report),
  );
}
