// The command Open Manual, which shows the pages of docs/ that ship with the extension.
import * as vscode from 'vscode';

const FIRST_PAGE = 'tutorial.md';

interface PagePick extends vscode.QuickPickItem {
  readonly uri: vscode.Uri;
}

export function registerManual(context: vscode.ExtensionContext): void {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'docs');
  context.subscriptions.push(
    vscode.commands.registerCommand('spiseq.openManual', async () => {
      const page = await vscode.window.showQuickPick(pagesIn(folder), {
        placeHolder: 'Which page of the manual?',
        matchOnDescription: true,
      });
      if (page) await vscode.commands.executeCommand('markdown.showPreview', page.uri);
    }),
  );
}

async function pagesIn(folder: vscode.Uri): Promise<PagePick[]> {
  const entries = await vscode.workspace.fs.readDirectory(folder);
  const others = entries
    .map(([name]) => name)
    .filter((name) => name.endsWith('.md') && name !== FIRST_PAGE);
  return Promise.all([FIRST_PAGE, ...others.sort()].map((name) => pickOf(folder, name)));
}

async function pickOf(folder: vscode.Uri, name: string): Promise<PagePick> {
  const uri = vscode.Uri.joinPath(folder, name);
  const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  const title = /^# (.*)/.exec(text)?.[1] ?? name;
  return { label: title.replaceAll('`', ''), description: name, uri };
}
