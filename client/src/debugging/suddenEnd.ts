import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';

/** The editor itself ends the session in silence when its adapter is killed. */
export const suddenEndReporter: vscode.DebugAdapterTrackerFactory = {
  createDebugAdapterTracker({ name }) {
    let isOver = false;
    const gone = (): void => {
      if (isOver) return;
      isOver = true;
      void vscode.window.showErrorMessage(
        `The debugger's process ended in the middle of ${name}. It was killed, or ran out of memory. Press F5 to start again.`,
      );
    };
    return {
      onWillReceiveMessage({ command }: DebugProtocol.Request): void {
        isOver ||= command === 'disconnect';
      },
      onWillStopSession: () => (isOver = true),
      onError: gone,
      onExit: gone,
    };
  },
};
