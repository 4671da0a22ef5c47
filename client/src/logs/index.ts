import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../debugging/editorState';
import { annotateDebuggedLogs } from './annotations';
import { debugLog, logConfigurationProvider } from './debugLog';
import { LogFindings } from './findings';
import { openAsProgram } from './importLog';

export function registerLogs(context: vscode.ExtensionContext): void {
  const { commands, debug } = vscode;
  const findings = new LogFindings();
  context.subscriptions.push(
    findings,
    annotateDebuggedLogs(),
    debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      logConfigurationProvider(context, findings),
    ),
    commands.registerCommand('spiseq.importLog', (log) => openAsProgram(context, findings, log)),
    commands.registerCommand('spiseq.debugLog', debugLog),
  );
}
