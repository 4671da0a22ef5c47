// Debugs tests, one session after another.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';

interface Ending {
  /** Absent if the user stopped the session early. */
  exitCode?: number;
  fault?: string;
}

export async function debugTests(
  run: vscode.TestRun,
  tests: readonly vscode.TestItem[],
): Promise<void> {
  for (const test of tests) {
    if (run.token.isCancellationRequested) return;
    run.started(test);
    const { exitCode, fault } = await debugOne(test, run.token);
    if (exitCode === 0) run.passed(test);
    else if (exitCode === undefined) return run.skipped(test);
    else
      run.failed(test, new vscode.TestMessage(fault ?? 'It failed. The Debug Console says why.'));
  }
}

async function debugOne(
  { label, uri }: vscode.TestItem,
  token: vscode.CancellationToken,
): Promise<Ending> {
  const configuration = {
    type: 'spiseq',
    request: 'launch',
    name: label,
    program: uri?.fsPath,
    test: label,
  };
  const ending: Ending = {};
  let ours: vscode.DebugSession | undefined;
  let ended: () => void;
  const end = new Promise<void>((resolve) => (ended = resolve));
  const listeners = vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory('spiseq', {
      createDebugAdapterTracker(session) {
        if (ours || session.configuration.test !== label) return undefined;
        ours = session;
        return { onDidSendMessage: (message: DebugProtocol.Event) => note(message, ending) };
      },
    }),
    vscode.debug.onDidTerminateDebugSession((session) => session === ours && ended()),
    token.onCancellationRequested(() => ours && vscode.debug.stopDebugging(ours)),
  );
  try {
    const folder = uri && vscode.workspace.getWorkspaceFolder(uri);
    if (await vscode.debug.startDebugging(folder, configuration)) await end;
    return ending;
  } finally {
    listeners.dispose();
  }
}

function note(message: DebugProtocol.Event, ending: Ending): void {
  if (message.event === 'exited') {
    ending.exitCode = (message as DebugProtocol.ExitedEvent).body.exitCode;
  } else if (message.event === 'stopped') {
    const { reason, text } = (message as DebugProtocol.StoppedEvent).body;
    if (reason === 'exception') ending.fault = text;
  }
}
