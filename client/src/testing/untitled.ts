// The command line reads files, so it is given a temporary copy of each untitled program.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';

let folder: string | undefined;
const originals = new Map<string, vscode.Uri>();

export function isUntitledProgram({ languageId, isUntitled }: vscode.TextDocument): boolean {
  return isUntitled && languageId === 'spiseq';
}

/** Writes the document's present text, or nothing if it is no longer an open program. */
export function copyOfUntitled(uri: vscode.Uri): string {
  const document = vscode.workspace.textDocuments.find(
    (open) => isUntitledProgram(open) && open.uri.toString() === uri.toString(),
  );
  folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'spiseq-'));
  const copy = path.join(folder, `${encodeURIComponent(uri.path)}.spiseq`);
  fs.writeFileSync(copy, document?.getText() ?? '');
  originals.set(vscode.Uri.file(copy).toString(), uri);
  return copy;
}

/** The untitled document that this file is a copy of, if it is one. */
export function originalOf(file: vscode.Uri): vscode.Uri | undefined {
  return originals.get(file.toString());
}

export function removeCopies(): void {
  if (folder) fs.rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}
