// Keeps the Test Explorer's tree equal to the `test` blocks of the saved files.
import * as vscode from 'vscode';
import type { JsonTestTitle } from '../../../server/src/protocol/report';
import { runCli } from '../runCli';
import { editorRange, uriOf, withIds } from './places';

const PROGRAMS = '**/*.spiseq';
/** A command line has a limited length. */
const FILES_AT_ONCE = 50;

export class Discovery {
  private readonly stale = new Map<string, vscode.Uri>();
  private work = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly controller: vscode.TestController,
  ) {}

  /** Follows the documents that the user opens and saves. */
  followDocuments(): vscode.Disposable {
    const look = ({ languageId, uri }: vscode.TextDocument): void => {
      if (languageId === 'spiseq' && uri.scheme === 'file') this.refresh(uri);
    };
    vscode.workspace.textDocuments.forEach(look);
    const watcher = vscode.workspace.createFileSystemWatcher(PROGRAMS);
    return vscode.Disposable.from(
      watcher,
      watcher.onDidCreate((uri) => this.refresh(uri)),
      watcher.onDidChange((uri) => this.refresh(uri)),
      watcher.onDidDelete((uri) => this.refresh(uri)),
      vscode.workspace.onDidOpenTextDocument(look),
      vscode.workspace.onDidSaveTextDocument(look),
    );
  }

  async searchWorkspace(): Promise<void> {
    this.controller.items.forEach(({ uri }) => uri && this.refresh(uri));
    for (const uri of await vscode.workspace.findFiles(PROGRAMS, '**/node_modules/**'))
      this.refresh(uri);
    await this.settled();
  }

  /** Resolves once the tree shows every change so far. */
  settled(): Promise<void> {
    return this.work;
  }

  private refresh(uri: vscode.Uri): void {
    this.stale.set(uri.toString(), uri);
    this.work = this.work.then(async () => {
      const batch = [...this.stale.values()].slice(0, FILES_AT_ONCE);
      for (const file of batch) this.stale.delete(file.toString());
      if (batch.length > 0) await this.list(batch);
    });
  }

  private async list(files: readonly vscode.Uri[]): Promise<void> {
    let tests: JsonTestTitle[] = [];
    try {
      const paths = files.map(({ fsPath }) => fsPath);
      const answer = await runCli(this.context, ['test', '--list', '--json', ...paths]);
      ({ tests } = JSON.parse(answer) as { tests: JsonTestTitle[] });
    } catch {
      // A file that has gone, or cannot be read, has no tests. It must not hide the others'.
      if (files.length > 1) {
        for (const file of files) await this.list([file]);
        return;
      }
    }
    for (const uri of files) {
      this.show(
        uri,
        tests.filter(({ file }) => uriOf(file).toString() === uri.toString()),
      );
    }
  }

  private show(uri: vscode.Uri, tests: readonly JsonTestTitle[]): void {
    const { controller } = this;
    const id = uri.toString();
    if (tests.length === 0) {
      controller.items.delete(id);
      return;
    }
    const file =
      controller.items.get(id) ??
      controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    file.children.replace(
      withIds(tests).map(([testId, test]) => {
        const item =
          file.children.get(testId) ?? controller.createTestItem(testId, test.title, uri);
        item.range = editorRange(test);
        return item;
      }),
    );
  }
}
