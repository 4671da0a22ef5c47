// When files or folders are renamed, the paths in programs follow them.
import type { WorkspaceEdit } from 'vscode-languageserver-types';
import type { SourceEdit } from '../language/diagnostic';
import type { SourceFile } from '../language/parse/sourceFile';
import { textOf, type Expression, type StringLiteral } from '../language/parse/syntax';
import { expressionsOf, flatten, operandsOf } from '../language/parse/walk';
import { workspaceEditOf, type Project } from './project';

export interface FileMoves {
  /** Where the file will be. That is the same path if it does not move. */
  after(path: string): string;
  /** The path to write in the file `from`, so that it leads to the file `to`. */
  relative(from: string, to: string): string;
}

/** The edits are to be applied before the files move. */
export function pathEdits(project: Project, moves: FileMoves): WorkspaceEdit {
  const { files } = project;
  const edits = project.sourceFiles().flatMap((file) => {
    const from = moves.after(file.path);
    return pathsIn(file).flatMap((literal): SourceEdit[] => {
      const written = textOf(literal);
      const to = moves.after(files.resolve(file.path, written));
      if (files.resolve(from, written) === to) return [];
      const isAbsolute = /^([a-z]:)?[\\/]/i.test(written);
      const path = (isAbsolute ? to : moves.relative(from, to)).replaceAll('\\', '/');
      const prefix = written.startsWith('./') && !path.startsWith('../') ? './' : '';
      return [{ ...file.place(literal), text: JSON.stringify(prefix + path) }];
    });
  });
  return workspaceEditOf(project, edits);
}

/** The paths of `.include`, `image = ` and `file()` that are written as plain text. */
function pathsIn(file: SourceFile): StringLiteral[] {
  return flatten(file.statements)
    .flatMap((statement) => {
      if (statement.kind === 'include')
        return statement.source.kind === 'string' ? statement.source : [];
      const options = statement.kind === 'directive' ? statement.options : [];
      const images = options.flatMap(
        ({ name, value }) => (name.text.toLowerCase() === 'image' && value) || [],
      );
      return [...images, ...expressionsOf(statement).flatMap(argumentsOfFile)];
    })
    .filter((path) => path.kind === 'string');
}

function argumentsOfFile(expression: Expression): readonly Expression[] {
  const isFile = expression.kind === 'call' && expression.name.text.toLowerCase() === 'file';
  return isFile ? expression.args : operandsOf(expression).flatMap(argumentsOfFile);
}
