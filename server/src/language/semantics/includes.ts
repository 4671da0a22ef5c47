// Follows `.include` from a program's own file.
import { listed } from '../../hardware/notation';
import type { Report } from '../diagnostic';
import type { TextFile } from '../textFile';
import { FileError, LIBRARIES, type Files } from '../files';
import { LIMITS, SourceSize } from '../limits';
import type { SourceFile } from '../parse/sourceFile';
import { reportUnknown } from '../suggest';
import { textOf, type Include } from '../parse/syntax';

export interface ProgramSources {
  /** Each once, an included file before the one that includes it. The program's own is last. */
  readonly all: readonly SourceFile[];
  readonly libraries: ReadonlySet<TextFile>;
  readonly included: ReadonlyMap<Include, SourceFile>;
  /** False if an include failed, so that any name may be one of its. */
  readonly complete: boolean;
}

export function gatherSources(root: SourceFile, files: Files, report: Report): ProgramSources {
  const done = new Map<string, SourceFile>();
  const libraries = new Set<SourceFile>();
  const included = new Map<Include, SourceFile>();
  let complete = true;
  const readOwn = sizeLimitedReader(root, files);

  function visit(file: SourceFile, chain: readonly string[]): SourceFile {
    for (const statement of file.statements) {
      if (statement.kind !== 'include') continue;
      const found = follow(file, statement, [...chain, files.key(file.path)]);
      if (found) included.set(statement, found);
      else complete = false;
      if (found && statement.source.kind === 'library') libraries.add(found);
    }
    done.set(files.key(file.path), file);
    return file;
  }

  function follow(from: SourceFile, include: Include, chain: string[]): SourceFile | undefined {
    const path = pathOf(from, include, files, report);
    if (path === undefined) return undefined;
    const key = files.key(path);
    try {
      if (chain.includes(key)) {
        const reason = 'the includes would go round in a circle. Move what is shared to a new file';
        throw new FileError(path, key === chain.at(-1) ? 'a file cannot include itself' : reason);
      }
      if (chain.length > LIMITS.includeDepth) {
        throw new FileError(path, `includes may nest at most ${LIMITS.includeDepth} deep`);
      }
      const isLibrary = include.source.kind === 'library';
      return done.get(key) ?? visit(isLibrary ? files.readSource(path) : readOwn(path), chain);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      const message = `Cannot include ${from.textAt(include.source)}: ${error.reason}.`;
      report('missing-file', from.place(include.source), message);
      return undefined;
    }
  }

  visit(root, []);
  return { all: [...done.values()], libraries, included, complete };
}

/** The user's own files share one limit on size. A file that passes it is not even parsed. */
function sizeLimitedReader(root: SourceFile, files: Files): (path: string) => SourceFile {
  const size = new SourceSize();
  const counted = new Set<string>();
  let excess: string | undefined;

  function admit(path: string, text: string): void {
    // The root is counted only now, since most programs include no file of their own.
    if (counted.size === 0) size.add(root.text);
    if (!counted.has(path)) excess ??= size.add(text);
    counted.add(path);
    refuseIfFull(path);
  }

  function refuseIfFull(path: string): void {
    if (!excess) return;
    const cure = 'Put data in a file of its own, and read it with `file("path")`';
    throw new FileError(path, `the program with all its includes ${excess}. ${cure}`);
  }

  return (path) => {
    refuseIfFull(path);
    const file = files.readSource(path, (text) => admit(path, text));
    // A file that was parsed before has not been through `admit`.
    admit(path, file.text);
    return file;
  };
}

function pathOf(
  from: SourceFile,
  { source }: Include,
  files: Files,
  report: Report,
): string | undefined {
  if (source.kind === 'broken') return undefined;
  if (source.kind === 'string') return files.resolve(from.path, textOf(source));
  const name = source.name.text.toLowerCase();
  const path = Object.hasOwn(LIBRARIES, name) ? files.library(name) : undefined;
  if (path === undefined) {
    reportUnknown(report, {
      code: 'missing-file',
      place: from.place(source.name),
      problem: `There is no library <${source.name.text}>.`,
      candidates: Object.keys(LIBRARIES),
      advice: `Use ${listed(Object.keys(LIBRARIES).map((known) => `<${known}>`))}. A file of your own goes in quotes.`,
    });
  }
  return path;
}
