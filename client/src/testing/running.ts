// Runs tests through the command line, so that the editor and CI cannot disagree.
import * as vscode from 'vscode';
import type { JsonDiagnostic, JsonTest, JsonTestReport } from '../../../server/src/protocol/report';
import { runCli } from '../runCli';
import { fileCoverage } from './coverage';
import { editorLocation, fileToRead, withIds } from './places';

const FLAG_OF_SETTING = {
  maxSteps: '--max-steps',
  unitClockMHz: '--unit-clock',
  fsiUnitClockMHz: '--fsi-unit-clock',
};

export async function runTests(
  context: vscode.ExtensionContext,
  run: vscode.TestRun,
  tests: readonly vscode.TestItem[],
  withCoverage: boolean,
): Promise<void> {
  const files = new Set(tests.map(({ parent }) => parent));
  // File by file, results show sooner. But coverage of a shared include must add up in one run.
  const groups = withCoverage
    ? [tests]
    : [...files].map((file) => tests.filter(({ parent }) => parent === file));
  const stop = new AbortController();
  run.token.onCancellationRequested(() => stop.abort());

  for (const group of groups) {
    if (group.length === 0 || run.token.isCancellationRequested) return;
    for (const test of group) run.started(test);
    try {
      const args = [...argumentsFor(group), ...(withCoverage ? ['--coverage'] : [])];
      const report = JSON.parse(await runCli(context, args, '', stop.signal)) as JsonTestReport;
      const results = new Map(withIds(report.tests));
      for (const test of group) show(run, test, results.get(test.id));
      for (const file of report.coverage ?? []) {
        if (file.statements.length > 0) run.addCoverage(fileCoverage(file));
      }
    } catch (error) {
      if (stop.signal.aborted) return;
      for (const test of group) run.errored(test, new vscode.TestMessage((error as Error).message));
    }
  }
}

function argumentsFor(tests: readonly vscode.TestItem[]): string[] {
  const files = [...new Set(tests.flatMap(({ parent }) => parent ?? []))];
  const isAll = tests.length === files.reduce((sum, { children }) => sum + children.size, 0);
  const settings = vscode.workspace.getConfiguration('spiseq', tests[0]?.uri);
  return [
    ...['test', '--json'],
    ...Object.entries(FLAG_OF_SETTING).map(
      ([name, flag]) => `${flag}=${settings.get<number>(name)}`,
    ),
    ...(isAll ? [] : tests.map(({ label }) => `--only=${label}`)),
    ...files.flatMap(({ uri }) => (uri ? fileToRead(uri) : [])),
  ];
}

function show(run: vscode.TestRun, test: vscode.TestItem, result: JsonTest | undefined): void {
  if (!result) {
    run.skipped(test);
    return;
  }
  const { passed, diagnostics, output, durationMs } = result;
  const print = (text: string, location?: vscode.Location): void =>
    run.appendOutput(`${text.replace(/\r?\n/g, '\r\n')}\r\n`, location, test);
  if (output.length > 0) print(output.join('\n'));
  for (const found of diagnostics) {
    const isError = found.severity === 'error';
    print(
      `${found.severity}: ${found.message} [${found.code}]`,
      isError ? undefined : editorLocation(found),
    );
  }
  if (passed) run.passed(test, durationMs);
  else
    run.failed(
      test,
      diagnostics.filter(({ severity }) => severity === 'error').map(messageOf),
      durationMs,
    );
}

function messageOf(found: JsonDiagnostic): vscode.TestMessage {
  const message = new vscode.TestMessage(found.message);
  message.location = editorLocation(found);
  message.expectedOutput = found.expected;
  message.actualOutput = found.actual;
  return message;
}
