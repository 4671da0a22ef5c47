// What the commands for register logs share: choosing a log, and giving it to the command line.
import * as vscode from 'vscode';
import { runCli } from '../runCli';

/** The log may be text that was just pasted into an editor. */
export async function askForLog(title: string, openLabel: string): Promise<vscode.Uri | undefined> {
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
      { title, placeHolder: 'A log of Linux, Hostboot, QEMU, pdbg, Cronus or skiboot' },
    );
    if (!choice || choice.uri) return choice?.uri;
  }
  return (await vscode.window.showOpenDialog({ title, openLabel }))?.[0];
}

/** The log's text, if there is no file on the disk that has it. */
export async function unsavedText(log: vscode.Uri): Promise<string | undefined> {
  const open = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === log.toString());
  if (log.scheme === 'file' && !open?.isDirty) return undefined;
  return (open ?? (await vscode.workspace.openTextDocument(log))).getText();
}

export interface LogResult {
  readonly output: string;
  /** The one that the user chose, of a log that has several. */
  readonly processor?: number;
}

/** It gives nothing if the user does not choose a processor, and rejects as `runCli` does. */
export async function runOnLog(
  context: vscode.ExtensionContext,
  log: vscode.Uri,
  args: readonly string[],
): Promise<LogResult | undefined> {
  const text = await unsavedText(log);
  const run = async (...more: string[]): Promise<string> =>
    vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Reading the log' },
      () => runCli(context, [...args, ...more, text === undefined ? log.fsPath : '-'], text),
    );
  try {
    return { output: await run() };
  } catch (error) {
    const names = /accesses to (processor .*)\. Choose one/.exec((error as Error).message)?.[1];
    if (!names) throw error;
    const choice = await vscode.window.showQuickPick(names.match(/processor \d+/g) ?? [], {
      placeHolder: 'The log reaches several processors. Which one do you want?',
    });
    const number = choice?.slice('processor '.length);
    return number
      ? { output: await run('--processor', number), processor: Number(number) }
      : undefined;
  }
}

/** A notification would cut the message short, and run its sample lines together. */
export function showRefusal(headline: string, log: vscode.Uri, { message }: Error): void {
  const detail = message.replace(log.fsPath, vscode.workspace.asRelativePath(log));
  void vscode.window.showErrorMessage(headline, { modal: true, detail });
}
