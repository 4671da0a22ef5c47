// What a feature may know beyond its one program: the other files that the user works with.
import type { Location, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import type { SourceEdit } from '../language/diagnostic';
import type { Place, TextFile } from '../language/textFile';
import { LIBRARIES, type Files } from '../language/files';
import type { Program } from '../language/program';
import { gatherSources } from '../language/semantics/includes';
import type { SourceFile } from '../language/parse/sourceFile';

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

export interface Project {
  readonly files: Files;
  /** The programs that are open or in the workspace. */
  sourceFiles(): SourceFile[];
  /** Like `sourceFiles`, but it may skip files with no `.include`, to save parsing them. */
  includers(): SourceFile[];
  /** Empty if the folder cannot be read. */
  entriesOf(folder: string): FolderEntry[];
  uriOf(path: string): string;
}

export const EXTENSION = '.spiseq';

export function rangeOf({ file, start, end }: Place): Range {
  return { start: file.positionAt(start), end: file.positionAt(end) };
}

export function locationOf(project: Project, place: Place): Location {
  return { uri: project.uriOf(place.file.path), range: rangeOf(place) };
}

export function textEditOf(edit: SourceEdit): TextEdit {
  return { range: rangeOf(edit), newText: edit.text };
}

export function workspaceEditOf(project: Project, edits: readonly SourceEdit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) (changes[project.uriOf(edit.file.path)] ??= []).push(textEditOf(edit));
  return { changes };
}

export function fileNameOf({ path }: TextFile): string {
  return path.replace(/^.*[\\/]/s, '');
}

export function isLibrary({ files }: Project, { path }: TextFile): boolean {
  return Object.keys(LIBRARIES).some((name) => {
    const library = files.library(name);
    return library !== undefined && files.key(library) === files.key(path);
  });
}

/** The program's own copy of a file that may come from another program, or from an older text. */
export function sourceIn(
  { sources }: Program,
  file: TextFile,
  files: Files,
): SourceFile | undefined {
  const spelledAlike = sources.all.find(({ path }) => path === file.path);
  return spelledAlike ?? sources.all.find(({ path }) => files.key(path) === files.key(file.path));
}

/** The file, and all that it includes, however indirectly. */
export function filesOf({ files }: Project, root: SourceFile): readonly SourceFile[] {
  return gatherSources(root, files, () => undefined).all;
}

/** The files that are one of `wanted`, or that include one. */
export function filesReaching(project: Project, wanted: readonly SourceFile[]): SourceFile[] {
  const keys = new Set(wanted.map(({ path }) => project.files.key(path)));
  const isWanted = ({ path }: SourceFile): boolean => keys.has(project.files.key(path));
  const others = project.includers().filter((root) => !isWanted(root));
  return [...wanted, ...others.filter((root) => filesOf(project, root).some(isWanted))];
}
