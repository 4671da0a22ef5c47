import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver-types';
import type { SourceFile } from '../../language/parse/sourceFile';
import { EXTENSION, type Project } from '../project';

/** The entries of the folder `written`, relative to `from`. An include is offered only programs. */
export function pathItems(
  project: Project,
  from: SourceFile,
  written: string,
  isInclude: boolean,
): CompletionItem[] {
  const resolve = (name: string): string => project.files.resolve(from.path, written + name);
  const fits = (name: string): boolean =>
    !isInclude ||
    (name.endsWith(EXTENSION) && project.files.key(resolve(name)) !== project.files.key(from.path));
  return project
    .entriesOf(resolve('.'))
    .filter(({ name, isFolder }) => !name.startsWith('.') && (isFolder || fits(name)))
    .map(({ name, isFolder }) => ({
      label: name,
      kind: isFolder ? CompletionItemKind.Folder : CompletionItemKind.File,
      insertText: name.replaceAll('"', '\\"'),
    }));
}
