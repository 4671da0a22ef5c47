// Where a program's names stand in the text.
import type { Files } from '../language/files';
import type { SourceFile } from '../language/parse/sourceFile';
import { contains } from '../language/parse/syntax';
import { analyze, type Program } from '../language/program';
import type { Definition, Reference } from '../language/semantics/names';
import { filesReaching, sourceIn, type Project } from './project';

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

const indexes = new WeakMap<Program, Map<SourceFile, Mention[]>>();

/** The mentions in one file of the program, in source order. */
export function mentionsIn(program: Program, source = program.file): Mention[] {
  const index = indexes.get(program) ?? new Map<SourceFile, Mention[]>();
  indexes.set(program, index);
  const mentions =
    index.get(source) ??
    [...new Set(program.names.bindings.values())]
      .flatMap(mentionsOf)
      .filter(({ file }) => file === source)
      .sort((a, b) => a.name.start - b.name.start);
  index.set(source, mentions);
  return mentions;
}

export function mentionAt(
  program: Program,
  offset: number,
  file = program.file,
): Mention | undefined {
  return mentionsIn(program, file).find(({ name }) => contains(name, offset));
}

/** This definition's object in another program that includes its file. */
export function sameDefinitionIn(
  program: Program,
  { file, name }: Definition,
  files: Files,
): Definition | undefined {
  const source = sourceIn(program, file, files);
  return source && mentionAt(program, name.start, source)?.definition;
}

export function isGlobal({ kind }: Definition): boolean {
  return kind === 'constant' || kind === 'sequence' || kind === 'routine';
}

/** The definition, and then its uses in every program that includes its file. */
export function mentionsEverywhere(project: Project, definition: Definition): Mention[] {
  const { files } = project;
  const roots = isGlobal(definition) ? filesReaching(project, [definition.file]) : [];
  const twins = roots.flatMap(
    (root) => sameDefinitionIn(analyze(root, files), definition, files) ?? [],
  );
  const all = [definition, ...twins].flatMap(mentionsOf);
  // Programs may spell one file's path differently, and each mention must be given only once.
  const sources = [...new Set(all.map(({ file }) => file))];
  const byKey = new Map(sources.map((file) => [files.key(file.path), file]));
  const same = new Map(sources.map((file) => [file, byKey.get(files.key(file.path))!]));
  const unified = all.map((one) => ({ ...one, file: same.get(one.file)! }));
  return [...new Map(unified.map((one) => [`${one.name.start} ${one.file.path}`, one])).values()];
}
