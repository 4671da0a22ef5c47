// Says why a launch failed. The editor's own dialog would offer launch.json, whatever the cause.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { ErrorPosition } from '../../../server/src/protocol/debugging';
import { launchConfigurations, showProgram } from './configuration';
import { uriOfProgram } from './editorState';

const STARTING_REQUESTS = ['launch', 'restart'];

export const launchErrorReporter: vscode.DebugAdapterTrackerFactory = {
  createDebugAdapterTracker: (session) => ({
    onDidSendMessage({ command, success, message = '', body }: DebugProtocol.Response): void {
      if (success || !STARTING_REQUESTS.includes(command)) return;
      const { position } = body as { position?: ErrorPosition };
      void (position ? goToError(position, message) : showError(session, message));
    },
  }),
};

async function goToError({ path, line, column }: ErrorPosition, message: string): Promise<void> {
  void vscode.window.showErrorMessage(`Cannot run until this is corrected. ${message}`);
  await showProgram(uriOfProgram(path), new vscode.Range(line, column, line, column));
}

async function showError(session: vscode.DebugSession, message: string): Promise<void> {
  const isFromFile = launchConfigurations(session.workspaceFolder).some(
    ({ name }) => name === session.configuration.name,
  );
  const choices = isFromFile ? ['Open launch.json'] : [];
  if (await vscode.window.showErrorMessage(message, ...choices)) {
    await vscode.commands.executeCommand('workbench.action.debug.configure');
  }
}
