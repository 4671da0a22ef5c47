import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

const PATIENCE_MS = 60_000;

export function extension() {
  return vscode.extensions.getExtension('spiseq.spiseq')!;
}

export function inWorkspace(name: string) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
}

/** Shows a file of the workspace, after writing it if there is a text. */
export async function open(name: string, text?: string) {
  if (text !== undefined) await vscode.workspace.fs.writeFile(inWorkspace(name), Buffer.from(text));
  return vscode.window.showTextDocument(inWorkspace(name));
}

/** Drops unsaved changes too. */
export async function closeAll() {
  while (vscode.window.tabGroups.all.some((group) => group.tabs.some((tab) => tab.isDirty))) {
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
}

/** Asks until the answer is truthy, and returns that. */
export async function eventually<T>(what: string, ask: () => T | PromiseLike<T>) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
