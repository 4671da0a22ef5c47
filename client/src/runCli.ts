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
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      process.execPath,
      [context.asAbsolutePath('dist/cli.js'), ...args],
      { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, maxBuffer: Infinity },
      (error, stdout, stderr) => {
        if (error)
          reject(new Error(stderr.replace(/^(spiseq|error): /, '').trim() || error.message));
        else resolve(stdout);
      },
    );
    // A command that refuses its input stops reading it, and says why on standard error.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
