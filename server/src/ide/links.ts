import type { DocumentLink } from 'vscode-languageserver-types';
import type { Program } from '../language/program';
import { rangeOf, type Project } from './project';

/** From the name between each `.include`'s quotes or brackets, to its file. */
export function includeLinks({ file, sources }: Program, project: Project): DocumentLink[] {
  return file.statements.flatMap((include) => {
    const included = include.kind === 'include' && sources.included.get(include);
    if (!included) return [];
    const { start, end } = include.source;
    const range = rangeOf({ file, start: start + 1, end: end - 1 });
    return { range, target: project.uriOf(included.path) };
  });
}
