// Go to Definition, Find References, highlights, and the links on includes.
import {
  DocumentHighlightKind,
  Range,
  type DocumentHighlight,
  type DocumentLink,
  type Location,
  type Position,
} from 'vscode-languageserver-types';
import { placeOf } from '../language/semantics/names';
import type { Program } from '../language/program';
import { contains } from '../language/parse/syntax';
import { isDefining, mentionAt, mentionsEverywhere, mentionsOf } from './mentions';
import { locationOf, rangeOf, type Project } from './project';

export function definition(
  program: Program,
  position: Position,
  project: Project,
): Location | undefined {
  const offset = program.file.offsetAt(position);
  const mention = mentionAt(program, offset);
  if (mention) return locationOf(project, placeOf(mention.definition));
  const { statement } = program.file.lineAt(offset);
  const isInclude = statement?.kind === 'include' && contains(statement.source, offset);
  const included = isInclude ? program.sources.included.get(statement) : undefined;
  return included && { uri: project.uriOf(included.path), range: Range.create(0, 0, 0, 0) };
}

export function references(
  program: Program,
  position: Position,
  project: Project,
  includeDefinition = true,
): Location[] {
  const found = mentionAt(program, program.file.offsetAt(position));
  return (found ? mentionsEverywhere(project, found.definition) : [])
    .filter((mention) => includeDefinition || !isDefining(mention))
    .map(({ file, name }) => locationOf(project, file.place(name)));
}

export function highlights(program: Program, position: Position): DocumentHighlight[] {
  const found = mentionAt(program, program.file.offsetAt(position));
  return (found ? mentionsOf(found.definition) : [])
    .filter(({ file }) => file === program.file)
    .map(({ file, name, writes }) => ({
      range: rangeOf(file.place(name)),
      kind: writes ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}

/** Makes the name in each `.include` a link to its file. */
export function includeLinks({ file, sources }: Program, project: Project): DocumentLink[] {
  return file.statements.flatMap((include) => {
    const included = include.kind === 'include' && sources.included.get(include);
    if (!included) return [];
    const { start, end } = include.source;
    const range = rangeOf({ file, start: start + 1, end: end - 1 });
    return { range, target: project.uriOf(included.path) };
  });
}
