// What a launch configuration with `command` needs of the editor: trust, and the Problems view.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { DRIVER_FINDINGS, type DriverFindings } from '../../server/src/protocol/debugging';
import type { JsonDiagnostic, JsonPlace } from '../../server/src/protocol/report';
import { DEBUG_TYPE } from './debugging/editorState';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
  hint: vscode.DiagnosticSeverity.Hint,
} as const;

const UNTRUSTED =
  'Debugging a C driver starts a program of this workspace. Trust the workspace first.';

export function registerDriverDebugging(context: vscode.ExtensionContext): void {
  // The findings stay after the session, until the next run of a driver replaces them.
  const problems = vscode.languages.createDiagnosticCollection('spiseq-driver');
  context.subscriptions.push(
    problems,
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      // Unlike `onDidReceiveDebugSessionCustomEvent`, this misses nothing in a very short session.
      createDebugAdapterTracker: () => ({
        onDidSendMessage({ event, body }: DebugProtocol.Event): void {
          if (event === DRIVER_FINDINGS) show(problems, body as DriverFindings);
        },
      }),
    }),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfigurationWithSubstitutedVariables(_folder, given) {
        if (given.command === undefined) return given;
        if (!vscode.workspace.isTrusted) return void vscode.window.showErrorMessage(UNTRUSTED);
        // The adapter runs with this variable, and the driver should not inherit it.
        const isObject = typeof (given.env ?? {}) === 'object' && !Array.isArray(given.env);
        return isObject ? { ...given, env: { ELECTRON_RUN_AS_NODE: null, ...given.env } } : given;
      },
    }),
  );
}

function show(problems: vscode.DiagnosticCollection, { diagnostics }: DriverFindings): void {
  problems.clear();
  // Entries for the same file are merged.
  problems.set(diagnostics.map((found) => [vscode.Uri.file(found.file), [problemOf(found)]]));
}

function problemOf(found: JsonDiagnostic): vscode.Diagnostic {
  const { message, severity, code, related } = found;
  return Object.assign(new vscode.Diagnostic(rangeOf(found), message, SEVERITIES[severity]), {
    source: 'spiseq',
    code,
    relatedInformation: related.map((note) => ({
      location: new vscode.Location(vscode.Uri.file(note.file), rangeOf(note)),
      message: note.message,
    })),
  });
}

function rangeOf({ line, column, endLine, endColumn }: JsonPlace): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}
