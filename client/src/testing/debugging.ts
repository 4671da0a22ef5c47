// Debugs tests, one session after another.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { DEBUG_TYPE, programPath } from '../debugging/editorState';

interface Ending {
  /** Absent if the user stopped the session before the test had passed or failed. */
  exitCode?: number;
  fault?: string;
  wasStopped?: boolean;
}

export async function debugTests(
  run: vscode.TestRun,
  tests: readonly vscode.TestItem[],
): Promise<void> {
  for (const test of tests) {
    if (run.token.isCancellationRequested) return;
    run.started(test);
    const { exitCode, fault, wasStopped } = await debugOne(test, run.token);
    if (exitCode === 0) run.passed(test);
    else if (exitCode === undefined) return run.skipped(test);
    else
      run.failed(test, new vscode.TestMessage(fault ?? 'It failed. The Debug Console says why.'));
    if (wasStopped) return;
  }
}

async function debugOne(
  { label, uri }: vscode.TestItem,
  token: vscode.CancellationToken,
): Promise<Ending> {
  const configuration = {
    type: DEBUG_TYPE,
    request: 'launch',
    name: label,
    program: uri && programPath(uri),
    test: label,
  };
  const ending: Ending = {};
  let ours: vscode.DebugSession | undefined;
  let ended: () => void;
  const end = new Promise<void>((resolve) => (ended = resolve));
  const listeners = vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker(session) {
        if (ours || session.configuration.test !== label) return undefined;
        ours = session;
        return {
          onDidSendMessage: (message: DebugProtocol.Event) => note(message, ending),
          onWillReceiveMessage: ({ command }: DebugProtocol.Request) =>
            (ending.wasStopped ||= command === 'terminate'),
        };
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
