// The command "Import Register Log". The program opens unsaved, so nothing is written.
import * as vscode from 'vscode';
import type { JsonDiagnostic } from '../../../server/src/protocol/report';
import type { LogFindings } from './findings';
import { askForLog, runOnLog, showRefusal } from './logFile';

export async function openAsProgram(
  context: vscode.ExtensionContext,
  findings: LogFindings,
  given: vscode.Uri | undefined,
): Promise<void> {
  const log = given ?? (await askForLog('Import Register Log', 'Import'));
  if (!log) return;
  try {
    const result = await runOnLog(context, log, ['import', '--json']);
    if (!result) return;
    const { source, diagnostics } = JSON.parse(result.output) as {
      source: string;
      diagnostics: JsonDiagnostic[];
    };
    findings.show(log, diagnostics);
    const program = await vscode.workspace.openTextDocument({
      language: 'spiseq',
      content: source,
    });
    await vscode.window.showTextDocument(program);
  } catch (error) {
    showRefusal('The log cannot be imported.', log, error as Error);
  }
}
