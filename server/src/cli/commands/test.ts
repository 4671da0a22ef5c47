import { junitXml } from '../../formats/junit';
import { lcovOf } from '../../formats/lcov';
import { duration } from '../../hardware/notation';
import { DiagnosticSet, isError, type Diagnostic } from '../../language/diagnostic';
import { extentOf, textOf, type Test } from '../../language/parse/syntax';
import { firstError, type Program } from '../../language/program';
import { writeFileAtomically } from '../../node/atomicWrite';
import type { JsonTestReport, JsonTestTitle } from '../../protocol/report';
import { Coverage } from '../../runtime/coverage';
import type { RunOptions } from '../../runtime/launch';
import { combineObservers } from '../../runtime/observer';
import { Run } from '../../runtime/run';
import { coverageLine, jsonCoverage } from '../coverage';
import { jsonDiagnostic, jsonPlace, printDiagnostic, visible } from '../diagnostics';
import { imageDiagnostics } from '../imageFlags';
import { checkOutputs, inputsOf, writing } from '../outputFiles';
import {
  readProgram,
  readSource,
  runOptionsOf,
  withoutHints,
  type SimulatorFlags,
} from '../programs';
import { progress } from '../progress';
import { sourcePaths } from '../sourcePaths';
import { asUsage } from '../starting';
import { fails, Status, exitStatusOf, UsageError } from '../status';
import { printJson, shownPath, stdout } from '../terminal';
import { jsonTest, junitSuite, type TestResult } from '../testReports';

interface Flags extends SimulatorFlags {
  readonly junit?: string;
  readonly lcov?: string;
  readonly only?: readonly string[];
  readonly list?: boolean;
  readonly coverage?: boolean;
}

export function testCommand(args: readonly string[], flags: Flags): number {
  const files = sourcePaths(args.length > 0 ? args : ['.']);
  if (flags.list) return list(files, flags);
  const programs = files.map((file) => readProgram(file, flags));
  const { junit, lcov } = flags;
  const inputs = [...programs.flatMap(inputsOf), flags.image ?? []].flat();
  checkOutputs({ '--junit': junit, '--lcov': lcov }, inputs);
  const titles = programs.flatMap(({ tests }) => tests.map(({ title }) => textOf(title)));
  const unknown = flags.only?.find((title) => !titles.includes(title));
  if (unknown !== undefined)
    throw new UsageError(`No test is titled ${JSON.stringify(unknown)}. --list names them.`);

  const coverage = flags.coverage || lcov !== undefined ? new Coverage() : undefined;
  const options = runOptionsOf(flags);
  const staticFindings = new DiagnosticSet();
  const suites = programs.map((program) => {
    const fresh = withoutHints(program).filter((found) => staticFindings.add(found));
    if (!flags.json) printHeading(program, fresh);
    const chosen = program.tests.filter(({ title }) => flags.only?.includes(textOf(title)) ?? true);
    const results = chosen.map((test) => runTest(program, test, flags, options, coverage));
    return { program, results };
  });

  const results = suites.flatMap((suite) => suite.results);
  const failed = results.filter(({ failure }) => failure).length;
  const covered = coverage && jsonCoverage(coverage, programs);
  if (flags.json) {
    const report: JsonTestReport = {
      tests: results.map(jsonTest),
      diagnostics: [...imageDiagnostics(flags), ...staticFindings.all].map(jsonDiagnostic),
      coverage: covered,
    };
    printJson(report);
  } else {
    for (const file of covered ?? []) stdout.line(coverageLine(file));
    stdout.line(`${results.length - failed} passed, ${failed} failed`);
  }
  if (junit !== undefined) {
    const xml = junitXml(suites.map((suite) => junitSuite(suite.program, suite.results, flags)));
    writing(junit, () => writeFileAtomically(junit, xml));
  }
  if (lcov !== undefined) writing(lcov, () => writeFileAtomically(lcov, lcovOf(covered!)));
  return failed > 0 ? Status.failed : exitStatusOf(staticFindings.all, flags.strict);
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

function runTest(
  program: Program,
  test: Test,
  flags: Flags,
  options: RunOptions,
  coverage?: Coverage,
): TestResult {
  const started = performance.now();
  const output: string[] = [];
  const observer = combineObservers(coverage, { printed: (line) => output.push(line) });
  const run = firstError(program)
    ? undefined
    : progress.follow(asUsage(() => new Run(program, { ...options, test }, observer)));
  const diagnostics = run?.diagnostics ?? program.diagnostics.filter(isError);
  const result = {
    title: textOf(test.title),
    place: program.file.place(test),
    hasRun: run !== undefined,
    failure: diagnostics.find(isError) ?? diagnostics.find((found) => fails(found, flags.strict)),
    diagnostics,
    output,
    timeNs: Math.round(run?.machine.state.system.timeNs ?? 0),
    durationMs: Math.round(performance.now() - started),
  };
  if (!flags.json) printResult(result);
  return result;
}

function printHeading({ file, tests }: Program, diagnostics: readonly Diagnostic[]): void {
  stdout.line(
    stdout.styled('bold', shownPath(file.path)) + (tests.length > 0 ? '' : ' has no tests'),
  );
  for (const found of diagnostics) printDiagnostic(stdout, found);
}

function printResult({ title, hasRun, failure, diagnostics, output, timeNs }: TestResult): void {
  const verdict = failure ? stdout.styled('red', 'FAIL') : stdout.styled('green', 'ok  ');
  const note = stdout.styled(
    'dim',
    hasRun ? `(${duration(timeNs)})` : '(not run: the file has errors)',
  );
  stdout.line(`  ${verdict} ${visible(title)} ${note}`);
  for (const line of output) stdout.line(`       ${line}`);
  for (const found of hasRun ? diagnostics : []) printDiagnostic(stdout, found);
}
