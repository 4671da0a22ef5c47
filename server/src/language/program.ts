// The entry point of static checking: `analyze` finds all that can be known without a run.
import { isAllowed } from './parse/allow';
import type { TextFile } from './textFile';
import { Binder } from './semantics/binder';
import { declareGlobal } from './semantics/declare';
import {
  BoundedDiagnostics,
  diagnostic,
  isError,
  type Diagnostic,
  type Report,
} from './diagnostic';
import { Evaluator } from './semantics/evaluator';
import { remembering, type Files } from './files';
import { HostChecker, type Analysis } from './semantics/hostChecks';
import { gatherSources, type ProgramSources } from './semantics/includes';
import { LIMITS } from './limits';
import { Names, placeOf, type RoutineDefinition, type SequenceDefinition } from './semantics/names';
import { SequenceChecker } from './sequences/checker';
import { readSetup, type Overrides, type BoardSetup } from './semantics/setup';
import { SourceFile } from './parse/sourceFile';
import type { Statement, Test } from './parse/syntax';
import { reportUnusedNames, reportUnusedSettings } from './semantics/unused';

export interface Program extends Analysis, BoardSetup {
  /** The file that was opened or named, which includes the others. */
  readonly file: SourceFile;
  readonly sources: ProgramSources;
  readonly main: RoutineDefinition | undefined;
  /** The sequences of `file` itself, in source order. `tests` likewise holds only its own. */
  readonly ownSequences: readonly SequenceDefinition[];
  readonly tests: readonly Test[];
  /** Sorted by file and position. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The standard board and no code, for an outside driver that is given no board file. */
export const NO_BOARD = new SourceFile('(no board)', '');

export function analyze(file: SourceFile, outside: Files, overrides: Overrides = {}): Program {
  const files = remembering(outside);
  const found = new BoundedDiagnostics();
  const add = (one: Diagnostic): void => {
    if (!isAllowed(one.code, [one.place])) found.add(one);
  };
  const report: Report = (code, place, message, details) => {
    if (!found.isFull(code)) add(diagnostic(code, place, message, details));
  };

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
  // Evaluating in source order keeps the recursion shallow when each constant uses the one before.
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
      if (!analysis.sequences.mayCheck(placeOf(definition), report)) continue;
      const checked = analysis.sequences.withDefaults(definition);
      checked.diagnostics.forEach(add);
      if (declaring.file !== file) continue;
      ownSequences.push(definition);
      reportUnusedSettings(checked, report);
    }
  }
  analysis.sequences.liftLimit();
  reportUnusedNames(file, names, report);

  const tests = file.statements.filter((statement) => statement.kind === 'test');
  const excess = tests[LIMITS.tests];
  if (excess) {
    const message = `A file may have at most ${LIMITS.tests} tests. Split it, or use a loop.`;
    report('out-of-range', file.place(excess), message);
  }
  const main = names.globals.get('main');
  return {
    ...analysis,
    ...setup,
    file,
    sources,
    main: main?.kind === 'routine' ? main : undefined,
    ownSequences,
    tests,
    diagnostics: inOrder(found.all, sources),
  };
}

/** A program with a static error cannot be run. Warnings do not stop it. */
export function firstError({ diagnostics }: Program): Diagnostic | undefined {
  return diagnostics.find(isError);
}

/** An included file's `main`, tests and board directives are ignored. */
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
