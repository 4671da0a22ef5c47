// While a log is being debugged, each of its lines in view is followed by what its value means.
import * as vscode from 'vscode';
import { summarizeLog } from '../../../server/src/formats/subjects';
import { DEBUG_TYPE, programPath } from '../debugging/editorState';

/** A log may be in any language, so the provider exists only for as long as a session needs it. */
export function annotateDebuggedLogs(): vscode.Disposable {
  const providers = new Map<vscode.DebugSession, vscode.Disposable>();
  return vscode.Disposable.from(
    vscode.debug.onDidStartDebugSession((session) => {
      const log: unknown = session.configuration.log;
      if (session.type !== DEBUG_TYPE || typeof log !== 'string') return;
      providers.set(session, vscode.languages.registerInlineValuesProvider('*', providerFor(log)));
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      providers.get(session)?.dispose();
      providers.delete(session);
    }),
    { dispose: () => providers.forEach((provider) => void provider.dispose()) },
  );
}

function providerFor(log: string): vscode.InlineValuesProvider {
  return {
    provideInlineValues(document, { start, end }): vscode.InlineValue[] {
      if (programPath(document.uri) !== log) return [];
      // The answer to the last read may be on the line below.
      const text = document.getText(new vscode.Range(start.line, 0, end.line + 2, 0));
      return summarizeLog(text).map(({ line, summary }) => {
        const at = new vscode.Position(start.line + line - 1, 0);
        return new vscode.InlineValueText(new vscode.Range(at, at), summary);
      });
    },
  };
}
