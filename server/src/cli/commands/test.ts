import { junitXml, type JUnitCase } from '../../formats/junit';
import { duration } from '../../hardware/notation';
import { DiagnosticSet, isError, type Diagnostic } from '../../language/diagnostic';
import type { Place } from '../../language/textFile';
import { firstError, type Program } from '../../language/program';
import { extentOf, textOf, type Test } from '../../language/parse/syntax';
import { writeFileAtomically } from '../../node/atomicWrite';
import type { JsonTest, JsonTestReport, JsonTestTitle } from '../../protocol/report';
import { Coverage } from '../../runtime/coverage';
import { combineObservers } from '../../runtime/observer';
import { Run } from '../../runtime/run';
import { coverageLine, jsonCoverage } from '../coverage';
import { headline, jsonDiagnostic, jsonPlace, printDiagnostic, visible } from '../diagnostics';
import {
  checkOutput,
  inputsOf,
  readProgram,
  readSource,
  runOptionsOf,
  withoutHints,
  writing,
  type SimulatorFlags,
} from '../programs';
import { fails, Status, exitStatusOf, UsageError } from '../status';
import { printJson, shownPath, stdout } from '../terminal';

interface Flags extends SimulatorFlags {
  readonly junit?: string;
  readonly only?: readonly string[];
  readonly list?: boolean;
  readonly coverage?: boolean;
}

interface Result {
  readonly title: string;
  readonly place: Place;
  /** What failed it, if anything did. */
  readonly failure: Diagnostic | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly output: readonly string[];
  readonly timeNs: number;
  readonly durationMs: number;
}

export function testCommand(files: readonly string[], flags: Flags): number {
  if (flags.list) return list(files, flags);
  const programs = files.map((file) => readProgram(file, flags));
  checkOutput('--junit', flags.junit, programs.flatMap(inputsOf));
  const titles = programs.flatMap(({ tests }) => tests.map(({ title }) => textOf(title)));
  const unknown = flags.only?.find((title) => !titles.includes(title));
  if (unknown !== undefined)
    throw new UsageError(`No test is titled ${JSON.stringify(unknown)}. --list names them.`);

  const coverage = flags.coverage ? new Coverage() : undefined;
  const read = new DiagnosticSet();
  const suites = programs.map((program) => {
    const fresh = withoutHints(program).filter((found) => read.add(found));
    if (!flags.json) printHeading(program, fresh);
    const chosen = program.tests.filter(({ title }) => flags.only?.includes(textOf(title)) ?? true);
    const results = chosen.map((test) => runTest(program, test, flags, coverage));
    return { file: shownPath(program.file.path), results };
  });

  const results = suites.flatMap((suite) => suite.results);
  const failed = results.filter(({ failure }) => failure).length;
  const covered = coverage && jsonCoverage(coverage, programs);
  if (flags.json) {
    const report: JsonTestReport = {
      tests: results.map(asJson),
      diagnostics: read.all.map(jsonDiagnostic),
      coverage: covered,
    };
    printJson(report);
  } else {
    for (const file of covered ?? []) stdout.line(coverageLine(file));
    stdout.line(`${results.length - failed} passed, ${failed} failed`);
  }
  const { junit } = flags;
  if (junit !== undefined) {
    const xml = junitXml(
      suites.map((suite) => ({ file: suite.file, cases: suite.results.map(asJUnit) })),
    );
    writing(junit, () => writeFileAtomically(junit, xml));
  }
  return failed > 0 ? Status.failed : exitStatusOf(read.all, flags.strict);
}

/** It reads no included file, so an editor may ask it of files that are not trusted. */
function list(files: readonly string[], { json }: Flags): number {
  const tests = files.map(readSource).flatMap((file) =>
    file.statements
      .filter((statement) => statement.kind === 'test')
      .map((test): JsonTestTitle => ({
        title: textOf(test.title),
        ...jsonPlace(file.place(extentOf(test))),
      })),
  );
  if (json) printJson({ tests });
  else for (const { file, line, title } of tests) stdout.line(`${file}:${line}: ${visible(title)}`);
  return Status.fine;
}

function runTest(program: Program, test: Test, flags: Flags, coverage?: Coverage): Result {
  const started = performance.now();
  const output: string[] = [];
  const observer = combineObservers(coverage, { printed: (line) => output.push(line) });
  const run = firstError(program)
    ? undefined
    : new Run(program, { ...runOptionsOf(flags), test }, observer).toEnd();
  const diagnostics = run?.diagnostics ?? program.diagnostics.filter(isError);
  const result = {
    title: textOf(test.title),
    place: program.file.place(test),
    failure: diagnostics.find(isError) ?? diagnostics.find((found) => fails(found, flags.strict)),
    diagnostics,
    output,
    timeNs: Math.round(run?.machine.state.system.timeNs ?? 0),
    durationMs: Math.round(performance.now() - started),
  };
  if (!flags.json) printResult(result, run !== undefined);
  return result;
}

function printHeading({ file, tests }: Program, diagnostics: readonly Diagnostic[]): void {
  stdout.line(
    stdout.styled('bold', shownPath(file.path)) + (tests.length > 0 ? '' : ' has no tests'),
  );
  for (const found of diagnostics) printDiagnostic(stdout, found);
}

function printResult({ title, failure, diagnostics, output, timeNs }: Result, ran: boolean): void {
  const verdict = failure ? stdout.styled('red', 'FAIL') : stdout.styled('green', 'ok  ');
  const note = stdout.styled(
    'dim',
    ran ? `(${duration(timeNs)})` : '(not run: the file has errors)',
  );
  stdout.line(`  ${verdict} ${visible(title)} ${note}`);
  for (const line of output) stdout.line(`       ${line}`);
  for (const found of ran ? diagnostics : []) printDiagnostic(stdout, found);
}

function asJson({
  title,
  place,
  failure,
  diagnostics,
  output,
  timeNs,
  durationMs,
}: Result): JsonTest {
  return {
    title,
    passed: !failure,
    ...jsonPlace(place),
    diagnostics: diagnostics.map(jsonDiagnostic),
    output: [...output],
    timeNs,
    durationMs,
  };
}

function asJUnit({ title, place, failure, diagnostics, output, durationMs }: Result): JUnitCase {
  const detail = diagnostics.map((found) => headline(found)).join('\n');
  return {
    title,
    line: jsonPlace(place).line,
    seconds: durationMs / 1000,
    failure: failure && { code: failure.code, message: failure.message, detail },
    output,
  };
}
