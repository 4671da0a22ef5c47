// A rename is tried on a copy first, and refused unless every name keeps its meaning.
import type { Position, Range, WorkspaceEdit } from 'vscode-languageserver-types';
import { isError, type SourceEdit } from '../language/diagnostic';
import { applyEdits } from '../language/edits';
import { overriding, type Files } from '../language/files';
import { parseExpression } from '../language/parse/parser';
import { SourceFile } from '../language/parse/sourceFile';
import { analyze, type Program } from '../language/program';
import { builtInMeaning } from '../language/semantics/declare';
import { placeOf, type Definition } from '../language/semantics/names';
import { describePlace } from '../language/textFile';
import { mentionAt, mentionsEverywhere, sameDefinitionIn, type Mention } from './mentions';
import {
  fileNameOf,
  filesReaching,
  isLibrary,
  rangeOf,
  workspaceEditOf,
  type Project,
} from './project';

/** Its message is shown to the user. */
export class RenameRefused extends Error {}

export function prepareRename(program: Program, position: Position, project: Project): Range {
  return rangeOf(program.file.place(renamable(program, position, project).name));
}

export function rename(
  program: Program,
  position: Position,
  newName: string,
  project: Project,
): WorkspaceEdit {
  const { definition } = renamable(program, position, project);
  const text = newName.trim();
  checkName(text, definition);
  const edits = mentionsEverywhere(project, definition).map(({ file, name }) => ({
    ...file.place(name),
    text,
  }));
  checkMeaningsStay(edits, definition, project);
  return workspaceEditOf(project, edits);
}

function renamable(program: Program, position: Position, project: Project): Mention {
  const mention = mentionAt(program, program.file.offsetAt(position));
  if (!mention) throw new RenameRefused('Only a name that you have defined can be renamed.');
  const { definition } = mention;
  if (isLibrary(project, definition.file)) {
    throw new RenameRefused(
      `'${definition.name.text}' belongs to the library, which is read-only.`,
    );
  }
  if (definition === program.main) {
    throw new RenameRefused("'main' is what runs, so it keeps its name.");
  }
  return mention;
}

function checkName(text: string, { kind }: Definition): void {
  const parsed = parseExpression(text);
  if (!('kind' in parsed) || parsed.kind !== 'name' || parsed.end - parsed.start !== text.length) {
    throw new RenameRefused(
      `'${text}' is not a name. Use letters, digits and '_', and do not start with a digit.`,
    );
  }
  const taken = text === 'main' ? 'the name of the routine that runs' : builtInMeaning(text);
  if (kind === 'routine' && taken)
    throw new RenameRefused(`A routine cannot be named '${text}', which is ${taken}.`);
}

function checkMeaningsStay(
  edits: readonly SourceEdit[],
  renamed: Definition,
  project: Project,
): void {
  const { files } = project;
  const text = edits[0]!.text;
  const touched = [...new Set(edits.map(({ file }) => file))];
  const edited = new Map(
    touched.map((source) => {
      const { path, text: before } = source;
      const own = edits.filter(({ file }) => file === source);
      return [files.key(path), new SourceFile(path, applyEdits(before, own))];
    }),
  );
  const filesAfter = overriding(files, {
    readSource: (path) => edited.get(files.key(path)) ?? files.readSource(path),
  });
  for (const root of filesReaching(
    project,
    touched.map(({ path }) => files.readSource(path)),
  )) {
    const before = analyze(root, files);
    if (shapeOf(before) === shapeOf(analyze(edited.get(files.key(root.path)) ?? root, filesAfter)))
      continue;
    const rival = conflictOf(renamed, text.normalize(), before, files);
    throw new RenameRefused(
      rival
        ? `'${text}' is already a ${rival.kind}, at ${describePlace(placeOf(rival), fileNameOf(rival.file))}.`
        : `Renaming it to '${text}' would change what a name means in ${fileNameOf(root)}.`,
    );
  }
}

/** A fingerprint that a safe rename keeps: which mentions share a definition, and the error count. */
function shapeOf({ names, diagnostics }: Program): string {
  const definitions = [...names.bindings.values()];
  const numbers = new Map(definitions.map((definition, number) => [definition, number]));
  return `${diagnostics.filter(isError).length} ${definitions.map((one) => numbers.get(one)).join()}`;
}

/** The definition that the new name collides with: a local where the old name is used, or a global. */
function conflictOf(
  renamed: Definition,
  text: string,
  program: Program,
  files: Files,
): Definition | undefined {
  const { names, file } = program;
  const twin = sameDefinitionIn(program, renamed, files);
  const blocks = new Set(twin?.references.map(({ within }) => within));
  const shared = [...names.locals].filter(
    ([scope, locals]) => blocks.has(scope) || (twin && locals.get(twin.name.text) === twin),
  );
  return shared.map(([, locals]) => locals.get(text)).find(Boolean) ?? names.global(text, file);
}
