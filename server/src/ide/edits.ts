import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import type { SourceEdit } from '../language/diagnostic';
import { rangeOf, type Project } from './project';

export function textEditOf(edit: SourceEdit): TextEdit {
  return { range: rangeOf(edit), newText: edit.text };
}

export function workspaceEditOf(project: Project, edits: readonly SourceEdit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) (changes[project.uriOf(edit.file.path)] ??= []).push(textEditOf(edit));
  return { changes };
}
