// Underlines a replay's findings in the log, until the log changes or is closed.
import * as vscode from 'vscode';
import type { JsonDiagnostic, JsonPlace } from '../../../server/src/protocol/report';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
  // The Problems view leaves hints out, and a log's hints say what has not been checked.
  hint: vscode.DiagnosticSeverity.Information,
} as const;

export class LogFindings implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('spiseq-log');
  private readonly subscriptions = vscode.Disposable.from(
    this.collection,
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.collection.delete(document.uri);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.collection.delete(uri)),
  );

  show(log: vscode.Uri, findings: readonly JsonDiagnostic[]): void {
    const diagnostics = findings.map((finding) => {
      const { message, severity, code, related } = finding;
      return Object.assign(new vscode.Diagnostic(rangeOf(finding), message, SEVERITIES[severity]), {
        source: 'spiseq',
        code,
        relatedInformation: related.map((note) => ({
          location: new vscode.Location(log, rangeOf(note)),
          message: note.message,
        })),
      });
    });
    this.collection.set(log, diagnostics);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

function rangeOf({ line, column, endLine, endColumn }: JsonPlace): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}
