// A run keeps the text that it started with. This says so on the screen once that text is edited.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { EDITED_FILES_EVENT, type EditedFiles } from '../../../server/src/protocol/debugging';
import { programPath, uriOfProgram } from './editorState';

export function showEditedFiles(): vscode.Disposable {
  const { debug, window } = vscode;
  const edited = new Map<vscode.DebugSession, EditedFiles['files']>();
  const item = window.createStatusBarItem('spiseq.editedFiles', vscode.StatusBarAlignment.Left);
  item.name = 'SPI Sequencer: Edited While Running';
  item.command = 'workbench.action.debug.restart';
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  const note = window.createTextEditorDecorationType({
    after: {
      contentText: 'The old text is still running. Restart to run this edit.',
      color: new vscode.ThemeColor('editorWarning.foreground'),
      fontStyle: 'italic',
      margin: '0 0 0 3ch',
    },
    isWholeLine: true,
  });

  // Both follow the active session, since that is the one that Restart restarts.
  function show(): void {
    const files = (debug.activeDebugSession && edited.get(debug.activeDebugSession)) ?? [];
    const names = files.map((file) => path.posix.basename(uriOfProgram(file.path).path)).join(', ');
    item.text = `$(debug-restart) Old text of ${names} is running`;
    item.tooltip = 'A run keeps the text that it started with. Click to restart with your edits.';
    if (files.length > 0) item.show();
    else item.hide();
    for (const editor of window.visibleTextEditors) {
      const own = files.filter((file) => file.path === programPath(editor.document.uri));
      editor.setDecorations(
        note,
        own.map(({ line }) => new vscode.Range(line, 0, line, 0)),
      );
    }
  }

  return vscode.Disposable.from(
    item,
    note,
    debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (event !== EDITED_FILES_EVENT) return;
      edited.set(session, (body as EditedFiles).files);
      show();
    }),
    debug.onDidTerminateDebugSession((session) => edited.delete(session) && show()),
    debug.onDidChangeActiveDebugSession(show),
    window.onDidChangeVisibleTextEditors(show),
  );
}
