// Prepares a program's diagnostics for the editor, which shows them in the program's own file.
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as ShownDiagnostic,
} from 'vscode-languageserver-types';
import type { Severity } from '../language/codes';
import { DiagnosticSet, type Diagnostic } from '../language/diagnostic';
import type { Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import { describePlace, type Place, type TextFile } from '../language/textFile';
import { tokensOf } from './cursor';
import {
  fileNameOf,
  filesOf,
  filesReaching,
  isLibrary,
  locationOf,
  rangeOf,
  type Project,
} from './project';

const LEVELS: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** The findings of static checking and of running, each placed in the program's own file. */
export function diagnosticsOf(
  program: Program,
  fromRunning: readonly Diagnostic[],
  project: Project,
): Diagnostic[] {
  const all = new DiagnosticSet();
  for (const found of [...program.diagnostics, ...fromRunning]) all.add(found);
  const isFalse = falselyUnused(program, project);
  const includeOf = includesByFile(program, project);
  return all.all.flatMap((found) => {
    if (found.place.file === program.file) return isFalse(found) ? [] : found;
    const matters = found.severity === 'error' || found.severity === 'warning';
    return matters ? placedInOwnFile(found, program.file, includeOf(found.place.file)) : [];
  });
}

/** `href` leads to the entry for its code. */
export function shownDiagnostic(
  { code, severity, message, place, related = [] }: Diagnostic,
  project: Project,
  href?: string,
): ShownDiagnostic {
  return {
    range: rangeOf(place),
    severity: LEVELS[severity],
    source: 'spiseq',
    code,
    codeDescription: href === undefined ? undefined : { href },
    message,
    tags: severity === 'hint' ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related.map((other) => ({
      location: locationOf(project, other.place),
      message: other.message,
    })),
  };
}

/** A problem in an included file shows on the call that led to it, or else on the `.include`. */
function placedInOwnFile(found: Diagnostic, ownFile: SourceFile, include: Place): Diagnostic {
  const { place, message, related = [] } = found;
  const caller = related.findLast((other) => other.place.file === ownFile);
  return {
    ...found,
    place: caller?.place ?? include,
    message: `In ${describePlace(place, fileNameOf(place.file))}: ${message}`,
    related: [
      { place, message: 'The problem is here.' },
      ...related.filter((other) => other !== caller),
    ],
  };
}

/** Finds the program's own `.include` that leads to a file. */
function includesByFile({ file, sources }: Program, project: Project): (to: TextFile) => Place {
  let places: Map<string, Place> | undefined;
  const routes = (): [string, Place][] =>
    file.statements.toReversed().flatMap((include) => {
      const included = include.kind === 'include' && sources.included.get(include);
      if (!included) return [];
      const place = file.place(include.source);
      return filesOf(project, included).map(({ path }): [string, Place] => [
        project.files.key(path),
        place,
      ]);
    });
  return ({ path }) =>
    (places ??= new Map(routes())).get(project.files.key(path)) ?? { file, start: 0, end: 0 };
}

/** A name that its own file does not use may be used by a file that includes it. */
function falselyUnused({ file, names }: Program, project: Project): (found: Diagnostic) => boolean {
  let isShipped: boolean | undefined;
  let elsewhere: ReadonlySet<string>[] | undefined;
  return ({ code, place }) => {
    if (code !== 'unused') return false;
    const name = file.textAt(place);
    if (names.globals.get(name.normalize())?.name.start !== place.start) return false;
    if ((isShipped ??= isLibrary(project, file))) return true;
    elsewhere ??= filesReaching(project, [file]).slice(1).map(wordsOf);
    return elsewhere.some((words) => words.has(name));
  };
}

const knownWords = new WeakMap<SourceFile, ReadonlySet<string>>();

/** Searching a file's words is far cheaper than analysing it on each keystroke, and nearly as exact. */
function wordsOf(file: SourceFile): ReadonlySet<string> {
  const words =
    knownWords.get(file) ??
    new Set(file.lines.flatMap((line) => tokensOf(file.textAt(line), 0).map(({ text }) => text)));
  knownWords.set(file, words);
  return words;
}
