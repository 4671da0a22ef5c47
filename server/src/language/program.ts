// Reads a program: all that can be known of it without running it.
import { isAllowed } from './parse/allow';
import type { TextFile } from './textFile';
import { Binder } from './semantics/binder';
import { declareGlobal } from './semantics/declare';
import { diagnostic, DiagnosticSet, isError, type Diagnostic, type Report } from './diagnostic';
import { Evaluator } from './semantics/evaluator';
import type { Files } from './files';
import { HostChecker, type Analysis } from './semantics/hostChecks';
import { gatherSources, type ProgramSources } from './semantics/includes';
import { Names, type RoutineDefinition, type SequenceDefinition } from './semantics/names';
import { SequenceChecker } from './sequences/checker';
import { readSetup, type Overrides, type BoardSetup } from './semantics/setup';
import type { SourceFile } from './parse/sourceFile';
import type { Statement, Test } from './parse/syntax';
import { reportUnusedNames, reportUnusedSettings } from './semantics/unused';

export interface Program extends Analysis, BoardSetup {
  /** Its own file, as against those that it includes. */
  readonly file: SourceFile;
  readonly sources: ProgramSources;
  readonly main: RoutineDefinition | undefined;
  /** Those of its own file, in order. Likewise `tests`. */
  readonly ownSequences: readonly SequenceDefinition[];
  readonly tests: readonly Test[];
  /** By file and place. */
  readonly diagnostics: readonly Diagnostic[];
}

export function analyze(file: SourceFile, files: Files, overrides: Overrides = {}): Program {
  const found = new DiagnosticSet();
  const add = (one: Diagnostic): void => {
    if (!isAllowed(one.code, [one.place])) found.add(one);
  };
  const report: Report = (...details) => add(diagnostic(...details));

  const sources = gatherSources(file, files, report);
  const names = new Names(sources.libraries);
  const units = sources.all.map((source) => ({
    statements: source === file ? source.statements : source.statements.filter(isExported),
    declaring: { names, file: source, report },
  }));
  for (const { statements, declaring } of units) {
    declaring.file.syntaxErrors.forEach(add);
    for (const statement of statements) declareGlobal(statement, declaring);
  }
  for (const { statements, declaring } of units) {
    const binder = new Binder(declaring, !sources.complete);
    for (const statement of statements) binder.bind(statement);
  }

  const evaluator = new Evaluator(names, files, report);
  // In the order of the text, which keeps a long chain of constants shallow.
  for (const definition of names.bindings.values()) {
    if (definition.kind === 'constant') evaluator.constant(definition);
  }
  const setup = readSetup(evaluator, files, overrides, { file, report });
  const analysis = { names, evaluator, sequences: new SequenceChecker(evaluator, setup.target) };

  const ownSequences: SequenceDefinition[] = [];
  for (const { statements, declaring } of units) {
    const host = new HostChecker(analysis, declaring.file, report);
    for (const statement of statements) {
      if (statement.kind === 'routine' || statement.kind === 'test') host.check(statement);
      const definition = statement.kind === 'sequence' && names.bindings.get(statement.name);
      if (!definition || definition.kind !== 'sequence') continue;
      const checked = analysis.sequences.withDefaults(definition);
      checked.diagnostics.forEach(add);
      if (declaring.file !== file) continue;
      ownSequences.push(definition);
      reportUnusedSettings(checked, report);
    }
  }
  reportUnusedNames(file, names, report);

  const main = names.globals.get('main');
  return {
    ...analysis,
    ...setup,
    file,
    sources,
    main: main?.kind === 'routine' ? main : undefined,
    ownSequences,
    tests: file.statements.filter((statement) => statement.kind === 'test'),
    diagnostics: inOrder(found.all, sources),
  };
}

/** Only an error that reading finds keeps a program from starting. */
export function firstError({ diagnostics }: Program): Diagnostic | undefined {
  return diagnostics.find(isError);
}

/** An included file keeps its `main`, its tests and its board to itself. */
function isExported(statement: Statement): boolean {
  if (statement.kind === 'routine') return statement.name.text !== 'main';
  return statement.kind === 'constant' || statement.kind === 'sequence';
}

function inOrder(diagnostics: Diagnostic[], { all }: ProgramSources): Diagnostic[] {
  const rank = new Map<TextFile, number>(all.map((file, index) => [file, index]));
  return diagnostics.sort(
    (a, b) => rank.get(a.place.file)! - rank.get(b.place.file)! || a.place.start - b.place.start,
  );
}
