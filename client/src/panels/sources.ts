// From a panel back to the program's text.
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { SourceLine } from '../../../server/src/protocol/panelsBus';

/** Selects a line in the program's own editor group, and leaves the focus in the panel. */
export async function openSource(source: SourceLine): Promise<void> {
  const document = await vscode.workspace.openTextDocument(sourceUri(source));
  const line = lineIn(document, source);
  await vscode.window.showTextDocument(document, {
    viewColumn: (editorOf(document) ?? programEditor())?.viewColumn ?? vscode.ViewColumn.One,
    selection: line.range.with(
      line.range.start.translate(0, line.firstNonWhitespaceCharacterIndex),
    ),
    preserveFocus: true,
  });
}

/** Debugs the program that is on screen. */
export async function debugVisibleProgram(): Promise<void> {
  const editor = programEditor();
  if (!editor) throw new Error('Open a .spiseq file first, then start debugging.');
  await vscode.window.showTextDocument(editor.document, editor.viewColumn);
  await vscode.commands.executeCommand('spiseq.debug');
}

/** Where a save dialog starts. */
export function suggestedFile(name: string): vscode.Uri | undefined {
  const program = programEditor()?.document.uri;
  if (program?.scheme === 'file') return vscode.Uri.joinPath(program, '..', name);
  const folder = vscode.workspace.workspaceFolders?.[0];
  return folder && vscode.Uri.joinPath(folder.uri, name);
}

export function sourceUri(source: SourceLine): vscode.Uri {
  return path.isAbsolute(source.path)
    ? vscode.Uri.file(source.path)
    : vscode.Uri.parse(source.path);
}

/** The nearest line that has the source's text, since an edit may have moved it. */
export function lineIn(document: vscode.TextDocument, { line, text }: SourceLine): vscode.TextLine {
  const old = Math.min(line, document.lineCount) - 1;
  if (document.lineAt(old).text.trim().startsWith(text)) return document.lineAt(old);
  const lines = Array.from({ length: document.lineCount }, (_, number) => document.lineAt(number));
  const distance = ({ lineNumber }: vscode.TextLine): number => Math.abs(lineNumber - old);
  const same = lines.filter((candidate) => candidate.text.trim().startsWith(text));
  return same.sort((a, b) => distance(a) - distance(b))[0] ?? document.lineAt(old);
}

function editorOf(document: vscode.TextDocument): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find((editor) => editor.document === document);
}

function programEditor(): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find(({ document }) => document.languageId === 'spiseq');
}
