// The Test Explorer.
import * as vscode from 'vscode';
import { coverageDetails } from './coverage';
import { debugTests } from './debugging';
import { Discovery } from './discovery';
import { runTests } from './running';
import { removeCopies } from './untitled';

type Action = (run: vscode.TestRun, tests: readonly vscode.TestItem[]) => Promise<void>;

/** The extension also wakes for C files, and then a workspace with no program shows no tests. */
export function registerTesting(context: vscode.ExtensionContext): void {
  const start = (): void => {
    waiting.dispose();
    if (!started) createExplorer(context);
    started = true;
  };
  let started = false;
  const isProgram = ({ languageId }: vscode.TextDocument): boolean => languageId === 'spiseq';
  const waiting = vscode.workspace.onDidOpenTextDocument((opened) => isProgram(opened) && start());
  context.subscriptions.push(waiting);
  if (vscode.workspace.textDocuments.some(isProgram)) start();
  else
    void vscode.workspace
      .findFiles('**/*.spiseq', undefined, 1)
      .then(([found]) => found && start());
}

function createExplorer(context: vscode.ExtensionContext): void {
  const controller = vscode.tests.createTestController('spiseq', 'SPI Sequencer');
  const discovery = new Discovery(context, controller);
  controller.refreshHandler = () => discovery.searchWorkspace();
  controller.resolveHandler = () => discovery.settled();
  context.subscriptions.push(controller, discovery.followDocuments(), { dispose: removeCopies });
  // The editor calls `resolveHandler` only for the Testing view, but Run All Tests needs no view.
  void discovery.searchWorkspace();

  function profile(
    label: string,
    kind: vscode.TestRunProfileKind,
    action: Action,
  ): vscode.TestRunProfile {
    const handler = async (request: vscode.TestRunRequest): Promise<void> => {
      // A run reads whatever its program names.
      if (!vscode.workspace.isTrusted) return;
      const run = controller.createTestRun(request);
      try {
        await discovery.settled();
        const tests = testsIn(request, controller);
        for (const test of tests) run.enqueued(test);
        await action(run, tests);
      } finally {
        run.end();
      }
    };
    return controller.createRunProfile(label, kind, handler, true);
  }

  const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
  profile('Run', Run, (run, tests) => runTests(context, run, tests, false));
  profile('Debug', Debug, debugTests);
  const covering = profile('Coverage', Coverage, (run, tests) =>
    runTests(context, run, tests, true),
  );
  covering.loadDetailedCoverage = (_run, coverage) => Promise.resolve(coverageDetails(coverage));
}

function testsIn(
  { include, exclude = [] }: vscode.TestRunRequest,
  controller: vscode.TestController,
): vscode.TestItem[] {
  const all = (items: vscode.TestItemCollection): vscode.TestItem[] =>
    [...items].map(([, item]) => item);
  return (include ?? all(controller.items))
    .filter((item) => !exclude.includes(item))
    .flatMap((item) => (item.parent ? [item] : all(item.children)))
    .filter((test) => !exclude.includes(test));
}
