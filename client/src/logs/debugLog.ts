// The command "Debug Register Log", and what a launch configuration with `log` needs of the editor.
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { JsonDiagnostic } from '../../../server/src/protocol/report';
import { DEBUG_TYPE, programPath, uriOfProgram } from '../debugging/editorState';
import type { LogFindings } from './findings';
import { askForLog, runOnLog, showRefusal, unsavedText } from './logFile';

/** The launch attributes that `replay` has a flag for. */
const FLAGS = {
  processor: '--processor',
  target: '--target',
  timing: '--timing',
  imageFormat: '--image-format',
  unitClockMHz: '--unit-clock',
  fsiUnitClockMHz: '--fsi-unit-clock',
} as const;

export async function debugLog(given: vscode.Uri | undefined): Promise<boolean> {
  const log = given ?? (await askForLog('Debug Register Log', 'Debug'));
  if (!log) return false;
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(log), {
    type: DEBUG_TYPE,
    request: 'launch',
    name: path.posix.basename(log.path),
    log: programPath(log),
    stopOnEntry: true,
  });
}

/** It replays the whole log first, so that every finding is underlined from the first step on. */
export function logConfigurationProvider(
  context: vscode.ExtensionContext,
  findings: LogFindings,
): vscode.DebugConfigurationProvider {
  return {
    async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
      if (typeof given.log !== 'string') return given;
      const resolve = (file: string): string =>
        path.resolve(folder?.uri.fsPath ?? '', String(given.cwd ?? ''), file);
      const named = uriOfProgram(given.log);
      const log = named.scheme === 'file' ? vscode.Uri.file(resolve(given.log)) : named;
      const flags = Object.entries(FLAGS).flatMap(([name, flag]) =>
        (given[name] ?? undefined) === undefined ? [] : [flag, String(given[name])],
      );
      if (typeof given.image === 'string') flags.push('--image', resolve(given.image));
      try {
        const result = await runOnLog(context, log, ['replay', '--json', ...flags]);
        if (!result) return undefined;
        await allowBreakpointsIn(log);
        findings.show(
          log,
          (JSON.parse(result.output) as { diagnostics: JsonDiagnostic[] }).diagnostics,
        );
        const processor = result.processor ?? given.processor;
        return { ...given, log: programPath(log), processor, logText: await unsavedText(log) };
      } catch (error) {
        showRefusal('The log cannot be replayed.', log, error as Error);
        return undefined;
      }
    },
  };
}

/** VS Code sets no breakpoint in a file whose language is Log, whatever an extension declares. */
async function allowBreakpointsIn(log: vscode.Uri): Promise<void> {
  // It refuses to hand over a very large file, which can still be stepped through.
  const document = await vscode.workspace.openTextDocument(log).then(undefined, () => undefined);
  if (document?.languageId !== 'log') return;
  await vscode.languages.setTextDocumentLanguage(document, 'plaintext');
}
