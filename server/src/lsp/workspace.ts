// Lays the open documents over the files on disk, and caches each document's analysis until one of
// the files that it depends on changes.
import path from 'node:path';
import type { FileRename } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { decodeText } from '../formats/text';
import type { FileMoves, FolderEntry, Project } from '../ide';
import { FileError, overriding } from '../language/files';
import { LIMITS } from '../language/limits';
import { analyze, type Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import { DiskFiles } from '../node/diskFiles';
import type { Documents, OpenDocument } from './documents';
import { entriesOf, programsIn, programsUnder } from './folders';
import { tuneHeapFor } from './heap';

/** An open document's version, or a file's state on the disk. */
type Stamp = OpenDocument | string;

/** The largest share of the server's time that background searches for new files may take. */
const SEARCH_SHARE = 0.01;

interface Analyzed {
  readonly program: Program;
  /** The stamp of each file that the analysis read, or tried to. */
  readonly stamps: ReadonlyMap<string, Stamp>;
}

export class Workspace implements Project {
  files = new DiskFiles();
  private folders: readonly string[] = [];
  private analyzed = new WeakMap<OpenDocument, Analyzed>();
  private readonly includeScans = new Map<string, { stamp: string; includes: boolean }>();
  private listed: readonly string[] | undefined;
  private nextSearchMs = 0;

  constructor(readonly documents: Documents) {}

  configure(folders: readonly string[], trusted: boolean): void {
    this.folders = folders;
    this.documents.untitledFolder = folders[0] ?? process.cwd();
    this.files = new DiskFiles({
      unsaved: (file) => this.unsaved(file),
      confinedTo: trusted ? undefined : folders,
    });
    this.analyzed = new WeakMap();
    this.listed = undefined;
  }

  programOf(document: OpenDocument): Program {
    let known = this.analyzed.get(document);
    if (!known || [...known.stamps].some(([file, stamp]) => this.stampOf(file) !== stamp)) {
      known = this.read(document.file);
      this.analyzed.set(document, known);
    }
    return known.program;
  }

  /** The program of an open document, or else of the file on disk, if that can be read. */
  programAt(uri: string): Program | undefined {
    const document = this.documents.named(uri);
    if (document) return this.programOf(document);
    const [file] = this.sourcesAt([this.documents.pathOf(uri)]);
    return file && analyze(file, this.files);
  }

  /** Forgets the last search, for requests such as Rename that must not miss a new file. */
  searchedAfresh(): this {
    this.listed = undefined;
    return this;
  }

  searchAgainIfDue(): void {
    if (performance.now() >= this.nextSearchMs) this.listed = undefined;
  }

  sourceFiles(): SourceFile[] {
    return this.sourcesAt(this.paths());
  }

  includers(): SourceFile[] {
    return this.sourcesAt(this.paths().filter((file) => this.mayInclude(file)));
  }

  entriesOf(folder: string): FolderEntry[] {
    return this.files.reaches(folder) ? entriesOf(folder) : [];
  }

  uriOf(file: string): string {
    return this.documents.at(file)?.uri ?? URI.file(file).toString();
  }

  /** What becomes of paths when the editor renames these files and folders. */
  movesFor(renames: readonly FileRename[]): FileMoves {
    const { files, documents } = this;
    const targets = new Map(
      renames.map(({ oldUri, newUri }) => [
        files.key(documents.pathOf(oldUri)),
        documents.pathOf(newUri),
      ]),
    );
    const after = (file: string): string => {
      const folder = path.dirname(file);
      return (
        targets.get(files.key(file)) ??
        (folder === file ? file : path.join(after(folder), path.basename(file)))
      );
    };
    return { after, relative: (from, to) => path.relative(path.dirname(from), to) };
  }

  private read(root: SourceFile): Analyzed {
    const { files } = this;
    const stamps = new Map<string, Stamp>();
    const noted = (file: string): string => {
      if (!stamps.has(file)) stamps.set(file, this.stampOf(file));
      return file;
    };
    let characters = root.text.length;
    const noting = overriding(files, {
      readSource: (file, admit) =>
        files.readSource(noted(file), (text) => {
          admit?.(text);
          tuneHeapFor((characters += text.length));
        }),
      readBytes: (file, limit) => files.readBytes(noted(file), limit),
      readImage: (file, size, format) => files.readImage(noted(file), size, format),
    });
    return { program: analyze(root, noting), stamps };
  }

  private stampOf(file: string): Stamp {
    return this.documents.at(file) ?? this.files.stamp(file);
  }

  private unsaved(file: string): SourceFile | undefined {
    const document = this.documents.at(file);
    if (document?.refusal) throw new FileError(file, document.refusal);
    return document?.file;
  }

  private paths(): string[] {
    const open = this.documents.all.map((document) => document.path);
    return [...open, ...(this.listed ??= this.search(open))];
  }

  private search(open: readonly string[]): string[] {
    const started = performance.now();
    // With no workspace, the open files' neighbours stand in for it.
    const found =
      this.folders.length > 0
        ? programsUnder(this.folders)
        : [...new Set(open.map((file) => path.dirname(file)))]
            .filter((folder) => this.files.reaches(folder))
            .flatMap(programsIn);
    this.nextSearchMs = started + (performance.now() - started) / SEARCH_SHARE;
    return found;
  }

  private mayInclude(file: string): boolean {
    const stamp = this.stampOf(file);
    if (typeof stamp !== 'string') return true;
    if (this.includeScans.get(file)?.stamp !== stamp) {
      const text = ifReadable(() => decodeText(this.files.readBytes(file, LIMITS.sourceBytes)));
      this.includeScans.set(file, { stamp, includes: /\.include/i.test(text ?? '') });
    }
    return this.includeScans.get(file)!.includes;
  }

  /** Parses the files, without duplicates and without those that cannot be read. */
  private sourcesAt(paths: readonly string[]): SourceFile[] {
    const { files } = this;
    const distinct = new Map(paths.map((file) => [files.key(file), file]));
    return [...distinct.values()].flatMap((file) => ifReadable(() => files.readSource(file)) ?? []);
  }
}

function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
