// Keeps the Test Explorer's tree equal to the `test` blocks of saved files and untitled programs.
import * as vscode from 'vscode';
import type { JsonTestTitle } from '../../../server/src/protocol/report';
import { runCli } from '../runCli';
import { editorRange, fileToRead, uriOf, withIds } from './places';
import { isUntitledProgram } from './untitled';

const PROGRAMS = '**/*.spiseq';
/** A command line has a limited length. */
const FILES_AT_ONCE = 50;
/** An untitled program is never saved, so it is read again when typing pauses for this long. */
const TYPING_PAUSE_MS = 500;

export class Discovery {
  private readonly stale = new Map<string, vscode.Uri>();
  private work = Promise.resolve();
  private typingPause: NodeJS.Timeout | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly controller: vscode.TestController,
  ) {}

  /** Follows the documents that the user opens and saves. */
  followDocuments(): vscode.Disposable {
    const look = (document: vscode.TextDocument): void => {
      const { languageId, uri } = document;
      const isSaved = languageId === 'spiseq' && uri.scheme === 'file';
      if (isSaved || isUntitledProgram(document)) this.refresh(uri);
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
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isUntitledProgram(document)) this.refreshAfterTyping(document.uri);
      }),
      vscode.workspace.onDidCloseTextDocument(({ isUntitled, uri }) => {
        if (isUntitled && this.controller.items.get(uri.toString())) this.refresh(uri);
      }),
      // The watcher reports a renamed or deleted folder, but not the files in it.
      vscode.workspace.onDidRenameFiles(() => this.searchWorkspace()),
      vscode.workspace.onDidDeleteFiles(() => this.searchWorkspace()),
    );
  }

  searchWorkspace(): Promise<void> {
    return this.enqueue(async () => {
      const known = [...this.controller.items].flatMap(([, { uri }]) => uri ?? []);
      const found = await vscode.workspace.findFiles(PROGRAMS, '**/node_modules/**');
      for (const uri of [...known, ...found]) this.stale.set(uri.toString(), uri);
      await this.listStale();
    });
  }

  /** Resolves once the tree shows every change so far. */
  settled(): Promise<void> {
    return this.enqueue(() => this.listStale());
  }

  private refresh(uri: vscode.Uri): void {
    this.stale.set(uri.toString(), uri);
    void this.settled();
  }

  private refreshAfterTyping(uri: vscode.Uri): void {
    this.stale.set(uri.toString(), uri);
    clearTimeout(this.typingPause);
    this.typingPause = setTimeout(() => void this.settled(), TYPING_PAUSE_MS);
  }

  /** Jobs run one at a time, and one that fails does not hold up the next. */
  private enqueue(job: () => Promise<void>): Promise<void> {
    return (this.work = this.work.then(job, job));
  }

  private async listStale(): Promise<void> {
    while (this.stale.size > 0) {
      const batch = [...this.stale.values()].slice(0, FILES_AT_ONCE);
      for (const file of batch) this.stale.delete(file.toString());
      await this.list(batch);
    }
  }

  private async list(files: readonly vscode.Uri[]): Promise<void> {
    let tests: JsonTestTitle[] = [];
    try {
      const paths = files.map(fileToRead);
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
