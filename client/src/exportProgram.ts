// The commands that export a program. The result opens unsaved, for the user to put where they like.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { counted } from '../../server/src/hardware/notation';
import type { JsonDiagnostic } from '../../server/src/protocol/report';
import { activeProgram } from './debugging/configuration';
import { runCli } from './runCli';

interface ExportKind {
  readonly args: readonly string[];
  readonly language: string;
}

const EXPORTS: Readonly<Record<string, ExportKind>> = {
  'spiseq.exportHeader': { args: ['asm', '--format', 'c'], language: 'c' },
  'spiseq.exportPdbg': { args: ['export', '--format', 'pdbg'], language: 'shellscript' },
  'spiseq.exportQtest': { args: ['export', '--format', 'qtest'], language: 'plaintext' },
};

/** What `asm` and `export` print with `--json`. */
interface Exported {
  readonly header?: string;
  readonly script?: string | null;
  readonly leftOut?: number;
  readonly diagnostics: readonly JsonDiagnostic[];
}

export function registerExports(context: vscode.ExtensionContext): void {
  for (const [command, kind] of Object.entries(EXPORTS)) {
    context.subscriptions.push(
      vscode.commands.registerCommand(command, () => exportProgram(context, kind).catch(refuse)),
    );
  }
}

async function exportProgram(context: vscode.ExtensionContext, kind: ExportKind): Promise<void> {
  const uri = activeProgram();
  if (!uri) return;
  const program = await vscode.workspace.openTextDocument(uri);
  const json = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Exporting the program' },
    () => withFileOf(program, (file) => runCli(context, [...kind.args, '--json', file])),
  );
  const { header, script, leftOut, diagnostics } = JSON.parse(json) as Exported;
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`${path.basename(error.file)}, line ${error.line}: ${error.message}`);
  const content = header ?? script ?? '';
  const result = await vscode.workspace.openTextDocument({ language: kind.language, content });
  await vscode.window.showTextDocument(result, vscode.ViewColumn.Beside);
  if (!leftOut) return;
  const accesses = counted(leftOut, 'access', 'accesses');
  void vscode.window.showWarningMessage(
    `The script leaves out ${accesses} that its format cannot make, such as a mapped read, or an FSI access in qtest.`,
  );
}

/** A file is saved first, as it is before a build. Text that has no file gets a temporary one. */
async function withFileOf<T>(
  program: vscode.TextDocument,
  use: (file: string) => Promise<T>,
): Promise<T> {
  if (program.uri.scheme === 'file') {
    if (program.isDirty && !(await program.save())) throw new Error('Save the file first.');
    return use(program.uri.fsPath);
  }
  const folder = await mkdtemp(path.join(tmpdir(), 'spiseq-'));
  try {
    const file = path.join(folder, 'untitled.spiseq');
    await writeFile(file, program.getText());
    return await use(file);
  } finally {
    await rm(folder, { recursive: true });
  }
}

function refuse({ message }: Error): void {
  void vscode.window.showErrorMessage('The program cannot be exported.', {
    modal: true,
    detail: message,
  });
}
