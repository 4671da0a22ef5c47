import { execFile } from 'node:child_process';
import type * as vscode from 'vscode';

/**
 * Runs the bundled command line, for features that must not need the language server. It gives
 * standard output, or rejects with the command's own message.
 */
export function runCli(
  context: vscode.ExtensionContext,
  args: readonly string[],
  input: string | Uint8Array = '',
  signal?: AbortSignal,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      process.execPath,
      [context.asAbsolutePath('dist/cli.js'), ...args],
      { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, maxBuffer: Infinity, signal },
      (error, stdout, stderr) => {
        // Status 1, for a failed test, still comes with an answer.
        if (error && !(error.code === 1 && stdout))
          reject(new Error(stderr.replace(/^(spiseq|error): /, '').trim() || error.message));
        else resolve(stdout);
      },
    );
    // A command that refuses its input stops reading it, and says why on standard error.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
