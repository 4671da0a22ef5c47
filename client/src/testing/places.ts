import path from 'node:path';
import * as vscode from 'vscode';
import type { JsonPlace } from '../../../server/src/protocol/report';
import { copyOfUntitled, originalOf } from './untitled';

/** The file that the command line is to read for this document. */
export function fileToRead(uri: vscode.Uri): string {
  return uri.scheme === 'untitled' ? copyOfUntitled(uri) : uri.fsPath;
}

/** The command line runs in our working folder, and gives paths from there. */
export function uriOf(file: string): vscode.Uri {
  const uri = vscode.Uri.file(path.resolve(file));
  return originalOf(uri) ?? uri;
}

export function editorRange({ line, column, endLine, endColumn }: JsonPlace): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

export function editorLocation(place: JsonPlace): vscode.Location {
  return new vscode.Location(uriOf(place.file), editorRange(place));
}

/** Ids that last while a test moves within its file, and tell apart two with one title. */
export function withIds<T extends { file: string; title: string }>(
  tests: readonly T[],
): [string, T][] {
  const seen = new Map<string, number>();
  return tests.map((test) => {
    const key = `${uriOf(test.file).toString()} ${test.title}`;
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return [`${key} ${count}`, test];
  });
}
