// An editor that speaks to the built `spiseq lsp`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  type Diagnostic,
  type PublishDiagnosticsParams,
  type Range,
} from 'vscode-languageserver/node';
import { CLI, scratch } from '../support/cli';

const PATIENCE_MS = 60_000;

const MARKDOWN = ['markdown', 'plaintext'];

/** What an editor such as VS Code says that it can show. */
export const RICH_EDITOR = {
  hover: { contentFormat: MARKDOWN },
  completion: {
    completionItem: { snippetSupport: true, documentationFormat: MARKDOWN },
    completionItemKind: { valueSet: [] },
  },
  signatureHelp: {
    signatureInformation: {
      documentationFormat: MARKDOWN,
      parameterInformation: { labelOffsetSupport: true },
    },
  },
  documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
  codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
  rename: { prepareSupport: true },
};

export interface ClientOptions {
  files?: Record<string, string | Uint8Array>;
  /** The workspace, as a path from the folder that has the files. With `null` there is none. */
  root?: string | null;
  flags?: string[];
  capabilities?: object;
  initializationOptions?: object;
}

const running = new Set<Client>();

export async function stopClients() {
  await Promise.all([...running].map((client) => client.stop()));
}

export class Client {
  readonly published: PublishDiagnosticsParams[] = [];
  readonly child;
  readonly connection;
  private version = 0;

  constructor(
    readonly folder: string,
    flags: string[],
  ) {
    this.child = spawn(process.execPath, [CLI, 'lsp', ...flags]);
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => {
      this.published.push(params);
    });
    this.connection.listen();
    running.add(this);
  }

  static async start(options: ClientOptions = {}) {
    const { files, root = '.', flags = ['--stdio'], capabilities } = options;
    const client = new Client(scratch(files), flags);
    await client.connection.sendRequest('initialize', {
      processId: null,
      rootUri: root && client.uri(root),
      capabilities: { textDocument: RICH_EDITOR, ...capabilities },
      initializationOptions: options.initializationOptions,
    });
    await client.connection.sendNotification('initialized', {});
    return client;
  }

  /** Gives the server's exit status. */
  async stop(beforeExit?: () => Promise<unknown>) {
    running.delete(this);
    const exited = once(this.child, 'exit');
    await this.connection.sendRequest('shutdown');
    await beforeExit?.();
    await this.connection.sendNotification('exit');
    const [status] = await exited;
    this.connection.dispose();
    return status;
  }

  /** A URI stays as it is. */
  uri(name: string) {
    return /^\w+:/.test(name) ? name : pathToFileURL(path.join(this.folder, name)).href;
  }

  open(name: string, text: string) {
    return this.notify('didOpen', name, {}, { languageId: 'spiseq', text });
  }

  change(name: string, text: string, range?: Range) {
    return this.notify('didChange', name, { contentChanges: [{ text, range }] });
  }

  close(name: string) {
    return this.notify('didClose', name);
  }

  configure(spiseq: object) {
    const settings = { spiseq };
    return this.connection.sendNotification('workspace/didChangeConfiguration', { settings });
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  ask(method: string, name: string, params: object = {}): Promise<any> {
    const textDocument = { uri: this.uri(name) };
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument, ...params });
  }

  /** Each list that was published for the document, as `code@line`, counted from 1. */
  history(name: string) {
    return this.listsFor(name).map(brief);
  }

  /** Waits until the document shows just these, and gives them in full. */
  async shows(name: string, ...expected: string[]) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(10)) {
      const latest = this.listsFor(name).at(-1);
      if (latest && brief(latest) === expected.join(' ')) return latest;
    }
    throw new Error(
      `${name} never showed [${expected}], but ${JSON.stringify(this.history(name))}`,
    );
  }

  private listsFor(name: string) {
    return this.published.filter(({ uri }) => uri === this.uri(name)).map((one) => one.diagnostics);
  }

  private notify(method: string, name: string, params = {}, more = {}) {
    const textDocument = { uri: this.uri(name), version: ++this.version, ...more };
    return this.connection.sendNotification(`textDocument/${method}`, { textDocument, ...params });
  }
}

function brief(diagnostics: Diagnostic[]) {
  return diagnostics.map(({ code, range }) => `${code}@${range.start.line + 1}`).join(' ');
}
