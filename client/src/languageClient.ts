// Starts the language server when the first program is opened. Its client restarts it if it dies.
import * as vscode from 'vscode';
import {
  LanguageClient,
  State,
  TransportKind,
  WillRenameFilesRequest,
} from 'vscode-languageclient/node';
import { EditorCommand, type InitializationOptions } from '../../server/src/protocol/editor';

const PROGRAMS = ['file', 'untitled'].map((scheme) => ({ language: 'spiseq', scheme }));
const NAME = 'SPI Sequencer';

export function registerLanguageClient(context: vscode.ExtensionContext): void {
  let client: LanguageClient | undefined;
  let output: vscode.LogOutputChannel | undefined;
  let turn = Promise.resolve();

  /** One after another, however quickly they are asked for. */
  function restart(): Promise<void> {
    output ??= vscode.window.createOutputChannel(NAME, { log: true });
    const outputChannel = output;
    return (turn = turn.then(async () => {
      await stop();
      client = newClient(context, outputChannel);
      // The client itself tells the user why a start failed.
      await client.start().catch(() => undefined);
    }));
  }

  async function stop(): Promise<void> {
    if (client?.state === State.Starting) await client.start().catch(() => undefined);
    // A server that does not answer is ended by force.
    if (client?.state === State.Running) await client.dispose().catch(() => undefined);
  }

  function startFor(document: vscode.TextDocument): void {
    if (!output && vscode.languages.match(PROGRAMS, document) > 0) void restart();
  }

  /** A running server is asked by its client. Before any program is opened, there is none yet. */
  async function editsFor({
    files,
  }: vscode.FileWillRenameEvent): Promise<vscode.WorkspaceEdit | undefined> {
    const [program] = await vscode.workspace.findFiles('**/*.spiseq', undefined, 1);
    if (!program) return undefined;
    await (output ? turn : restart());
    if (client?.state !== State.Running) return undefined;
    const renames = files.map(({ oldUri, newUri }) => ({
      oldUri: oldUri.toString(),
      newUri: newUri.toString(),
    }));
    const edit = await client.sendRequest(WillRenameFilesRequest.type, { files: renames });
    return client.protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  context.subscriptions.push(
    vscode.workspace.onWillRenameFiles((event) => {
      if (client?.state !== State.Running) event.waitUntil(editsFor(event));
    }),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidGrantWorkspaceTrust(() => output && restart()),
    vscode.commands.registerCommand('spiseq.restartServer', restart),
    vscode.commands.registerCommand(EditorCommand.copyAsC, copyAsC),
    { dispose: () => void stop().then(() => output?.dispose()) },
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

function newClient(
  context: vscode.ExtensionContext,
  outputChannel: vscode.LogOutputChannel,
): LanguageClient {
  const initializationOptions: InitializationOptions = {
    commands: Object.values(EditorCommand),
    trusted: vscode.workspace.isTrusted,
  };
  // As a module, it runs on the editor's own Node.
  const module = context.asAbsolutePath('dist/cli.js');
  return new LanguageClient(
    'spiseq',
    NAME,
    { module, args: ['lsp'], transport: TransportKind.stdio },
    { documentSelector: PROGRAMS, initializationOptions, outputChannel },
  );
}

async function copyAsC(macros: string): Promise<void> {
  await vscode.env.clipboard.writeText(macros);
  vscode.window.setStatusBarMessage('$(check) Copied the C macros', 3000);
}
