// The command "Import Register Log". The program opens unsaved, so nothing is written.
import * as vscode from 'vscode';
import { runCli } from './runCli';

const TITLE = 'Import Register Log';

export function registerImportLog(context: vscode.ExtensionContext): void {
  async function importLog(log: vscode.Uri): Promise<string> {
    const open = vscode.workspace.textDocuments.find(
      ({ uri }) => uri.toString() === log.toString(),
    );
    if (log.scheme === 'file' && !open?.isDirty) return runCli(context, ['import', log.fsPath]);
    return runCli(
      context,
      ['import', '-'],
      open?.getText() ?? (await vscode.workspace.fs.readFile(log)),
    );
  }

  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.importLog', async (given?: vscode.Uri) => {
      const log = given ?? (await askForLog());
      if (!log) return;
      try {
        const content = await vscode.window.withProgress(
          { location: vscode.ProgressLocation.Window, title: 'Importing the log' },
          () => importLog(log),
        );
        const program = await vscode.workspace.openTextDocument({ language: 'spiseq', content });
        await vscode.window.showTextDocument(program);
      } catch (error) {
        // A notification would cut the message short, and run its sample lines together.
        const detail = (error as Error).message.replace(
          log.fsPath,
          vscode.workspace.asRelativePath(log),
        );
        void vscode.window.showErrorMessage('The log cannot be imported.', { modal: true, detail });
      }
    }),
  );
}

/** The log may be text that was just pasted into an editor. */
async function askForLog(): Promise<vscode.Uri | undefined> {
  const active = vscode.window.activeTextEditor?.document;
  if (active && active.languageId !== 'spiseq') {
    const choice = await vscode.window.showQuickPick(
      [
        {
          label: '$(file) The active editor',
          description: vscode.workspace.asRelativePath(active.uri),
          uri: active.uri,
        },
        { label: '$(folder-opened) Another file…' },
      ],
      {
        title: TITLE,
        placeHolder: 'A QEMU trace, a qtest log, Linux spi-fsi lines or pdbg commands',
      },
    );
    if (!choice || choice.uri) return choice?.uri;
  }
  return (await vscode.window.showOpenDialog({ title: TITLE, openLabel: 'Import' }))?.[0];
}
