// The language server's start: what the editor can do, its folders, and its settings.
import {
  createConnection,
  DidChangeConfigurationNotification,
  type ClientCapabilities,
  type InitializeParams,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import type { InitializationOptions } from '../protocol/editor';
import { Checker } from './checker';
import { Documents, fileOf } from './documents';
import { Editor } from './editor';
import { answerRequests, capabilitiesFor } from './features';
import { withLifecycle } from './lifecycle';
import { SECTION, settingsFrom } from './settings';
import { Workspace } from './workspace';

export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = withLifecycle((messageStrategy) =>
    createConnection(input, output, { messageStrategy }),
  );
  let capabilities: ClientCapabilities['workspace'];
  const workspace = new Workspace(new Documents(connection, () => checker.refresh()));
  const checker: Checker = new Checker(workspace, connection, () => {
    const { inlayHint, semanticTokens } = connection.languages;
    if (capabilities?.inlayHint?.refreshSupport) optional(inlayHint.refresh());
    if (capabilities?.semanticTokens?.refreshSupport) optional(semanticTokens.refresh());
    if (capabilities?.codeLens?.refreshSupport) {
      optional(connection.sendRequest('workspace/codeLens/refresh'));
    }
  });

  /** An editor either sends its settings along, or waits to be asked. */
  async function readSettings(sent?: Record<string, unknown> | null): Promise<void> {
    const asks = sent?.[SECTION] === undefined && capabilities?.configuration;
    const section: unknown = asks
      ? await connection.workspace.getConfiguration(SECTION)
      : sent?.[SECTION];
    checker.configure(settingsFrom(section));
  }

  connection.onInitialize((params) => {
    const { commands, trusted } = Object(params.initializationOptions) as InitializationOptions;
    const given = Object(params.capabilities) as ClientCapabilities;
    const editor = new Editor(given, Array.isArray(commands) ? commands : []);
    capabilities = given.workspace;
    let folders = foldersOf(params);
    const useFolders = (): void =>
      workspace.configure(
        folders.flatMap((uri) => fileOf(uri) ?? []),
        trusted !== false,
      );
    useFolders();
    answerRequests(connection, workspace, checker, editor);

    connection.onInitialized(() => {
      if (capabilities?.didChangeConfiguration?.dynamicRegistration) {
        const { type } = DidChangeConfigurationNotification;
        optional(connection.client.register(type, { section: SECTION }));
      }
      if (capabilities?.configuration) optional(readSettings());
      if (!capabilities?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = folders.filter((uri) => !removed.some((folder) => folder.uri === uri));
        folders = [...kept, ...added.map(({ uri }) => uri)];
        useFolders();
        checker.refresh();
      });
    });
    return { capabilities: capabilitiesFor(editor), serverInfo: { name: 'spiseq', version } };
  });
  connection.onDidChangeConfiguration(({ settings }) => optional(readSettings(settings)));
  connection.onShutdown(() => checker.stop());
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
}

/** The server carries on without what an editor refuses it. */
function optional(request: Promise<unknown>): void {
  request.catch(() => undefined);
}
