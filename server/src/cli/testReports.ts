// The results of `spiseq test`, as `--json` and `--junit` give them.
import type { JUnitCase, JUnitProblem, JUnitSuite } from '../formats/junit';
import type { Diagnostic } from '../language/diagnostic';
import type { Program } from '../language/program';
import type { Place } from '../language/textFile';
import type { JsonTest } from '../protocol/report';
import { headline, jsonDiagnostic, jsonPlace } from './diagnostics';
import { imageDiagnostics, type ImageFlags } from './imageFlags';
import { fails } from './status';
import { shownPath } from './terminal';

export interface TestResult {
  readonly title: string;
  readonly place: Place;
  /** False if the file has errors. */
  readonly hasRun: boolean;
  /** What failed it, if anything did. */
  readonly failure: Diagnostic | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly output: readonly string[];
  readonly timeNs: number;
  readonly durationMs: number;
}

export function jsonTest(result: TestResult): JsonTest {
  const { title, place, failure, diagnostics, output, timeNs, durationMs } = result;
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

/** Static findings that fail the command get a case of their own, so that the report is not green. */
export function junitSuite(
  program: Program,
  results: readonly TestResult[],
  flags: ImageFlags & { readonly strict?: boolean },
): JUnitSuite {
  const failing = [...imageDiagnostics(flags), ...program.diagnostics].filter((found) =>
    fails(found, flags.strict),
  );
  const cases = results.map(junitCase);
  if (failing[0]) {
    const problem = problemOf('error', failing[0], failing);
    cases.unshift({ title: '(static checks)', line: 1, seconds: 0, problem, output: [] });
  }
  return { file: shownPath(program.file.path), cases };
}

function junitCase({
  title,
  place,
  hasRun,
  failure,
  diagnostics,
  output,
  durationMs,
}: TestResult): JUnitCase {
  return {
    title,
    line: jsonPlace(place).line,
    seconds: durationMs / 1000,
    problem: failure && problemOf(hasRun ? 'failure' : 'error', failure, diagnostics),
    output,
  };
}

function problemOf(
  kind: JUnitProblem['kind'],
  { code, message }: Diagnostic,
  all: readonly Diagnostic[],
): JUnitProblem {
  return { kind, code, message, detail: all.map((found) => headline(found)).join('\n') };
}
