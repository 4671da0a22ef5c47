import * as vscode from 'vscode';

const TEMPLATE = 'client/media/newProgram.spiseq';

export function registerNewProgram(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.newProgram', async () => {
      const template = vscode.Uri.joinPath(context.extensionUri, TEMPLATE);
      const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(template));
      const document = await vscode.workspace.openTextDocument({ language: 'spiseq', content });
      await vscode.window.showTextDocument(document);
    }),
  );
}
