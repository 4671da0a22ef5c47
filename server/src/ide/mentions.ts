// Where a program's names stand in the text.
import type { Definition, Reference } from '../language/semantics/names';
import { analyze, type Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import { contains } from '../language/parse/syntax';
import { filesReaching, type Project } from './project';

/** A reference, or the name in the definition itself. */
export interface Mention extends Reference {
  readonly definition: Definition;
}

export function mentionsOf(definition: Definition): Mention[] {
  const { file, name, references } = definition;
  const own = { file, name, writes: true, within: undefined };
  return [own, ...references].map(({ file, name, writes, within }) => {
    return { file, name, writes, within, definition };
  });
}

export function isDefining({ name, definition }: Mention): boolean {
  return name === definition.name;
}

const indexes = new WeakMap<Program, Map<string, Mention[]>>();

/** The mentions in one file of the program, in source order. */
export function mentionsIn(program: Program, { path }: SourceFile = program.file): Mention[] {
  const index = indexes.get(program) ?? new Map<string, Mention[]>();
  indexes.set(program, index);
  const mentions =
    index.get(path) ??
    [...new Set(program.names.bindings.values())]
      .flatMap(mentionsOf)
      .filter(({ file }) => file.path === path)
      .sort((a, b) => a.name.start - b.name.start);
  index.set(path, mentions);
  return mentions;
}

export function mentionAt(
  program: Program,
  offset: number,
  file = program.file,
): Mention | undefined {
  return mentionsIn(program, file).find(({ name }) => contains(name, offset));
}

export function isGlobal({ kind }: Definition): boolean {
  return kind === 'constant' || kind === 'sequence' || kind === 'routine';
}

/** The definition, and then its uses in every program that includes its file. */
export function mentionsEverywhere(project: Project, definition: Definition): Mention[] {
  const { file, name } = definition;
  const roots = isGlobal(definition) ? filesReaching(project, [file]) : [];
  const twins = roots.flatMap(
    (root) => mentionAt(analyze(root, project.files), name.start, file)?.definition ?? [],
  );
  const all = [definition, ...twins].flatMap(mentionsOf);
  return [...new Map(all.map((one) => [`${one.name.start} ${one.file.path}`, one])).values()];
}
