// The documents that the editor has open, by the paths that programs know them by.
import path from 'node:path';
import { TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { whyTooLarge } from '../language/limits';
import { SourceFile } from '../language/parse/sourceFile';
import { pathKey } from '../node/paths';
import { tuneHeapFor } from './heap';

/** One version of an open document. It is parsed when first needed. */
export class OpenDocument {
  /** The URI exactly as the editor sent it. */
  readonly uri: string;
  readonly version: number;
  /** The same for all spellings of its path. */
  readonly key: string;
  /** Why the text is too large to parse, if it is. It then counts as empty. */
  readonly refusal: string | undefined;
  private readonly text: string;
  private parsed: SourceFile | undefined;
  private earlier: SourceFile | undefined;

  constructor(
    readonly path: string,
    document: TextDocument,
    previous: OpenDocument | undefined,
  ) {
    this.uri = document.uri;
    this.version = document.version;
    this.key = pathKey(path);
    this.text = document.getText();
    this.refusal = whyTooLarge(this.text);
    tuneHeapFor(this.text.length);
    this.earlier = previous?.parsed ?? previous?.earlier;
  }

  get file(): SourceFile {
    this.parsed ??= new SourceFile(this.path, this.refusal ? '' : this.text, this.earlier);
    this.earlier = undefined;
    return this.parsed;
  }
}

export class Documents {
  /** The folder that relative paths in an untitled document start from. */
  untitledFolder = process.cwd();
  private readonly byUri = new Map<string, OpenDocument>();

  constructor(connection: Connection, changed: () => void) {
    const synced = new TextDocuments(TextDocument);
    synced.onDidChangeContent(({ document }) => {
      const { uri } = document;
      this.byUri.set(uri, new OpenDocument(this.pathOf(uri), document, this.byUri.get(uri)));
      changed();
    });
    synced.onDidClose(({ document }) => {
      this.byUri.delete(document.uri);
      changed();
    });
    synced.listen(connection);
  }

  get all(): OpenDocument[] {
    return [...this.byUri.values()];
  }

  named(uri: string): OpenDocument | undefined {
    return this.byUri.get(uri) ?? this.at(this.pathOf(uri));
  }

  at(file: string): OpenDocument | undefined {
    const spelledAlike = this.all.find((open) => open.path === file);
    if (spelledAlike) return spelledAlike;
    const key = pathKey(file);
    return this.all.find((open) => open.key === key);
  }

  pathOf(uri: string): string {
    return fileOf(uri) ?? path.join(this.untitledFolder, uri.replace(/[\\/]/g, '|'));
  }
}

/** The path of a `file:` URI, or `undefined` for another scheme. */
export function fileOf(uri: string): string | undefined {
  return /^file:/i.test(uri) ? path.resolve(URI.parse(uri).fsPath) : undefined;
}
