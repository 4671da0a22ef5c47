// The fixes that diagnostics carry, and `; allow`.
import {
  CodeActionKind,
  type CodeAction,
  type Diagnostic as ShownDiagnostic,
  type Range,
} from 'vscode-languageserver-types';
import { codesAllowedBy } from '../language/parse/allow';
import { SourceFile } from '../language/parse/sourceFile';
import { isAllowable } from '../language/codes';
import type { Diagnostic, SourceEdit, Fix } from '../language/diagnostic';
import { isLibrary, workspaceEditOf, type Project } from './project';

/** The fixes for the diagnostics on the lines of `range`. */
export function quickFixes(
  diagnostics: readonly Diagnostic[],
  range: Range,
  project: Project,
  show: (found: Diagnostic) => ShownDiagnostic,
): CodeAction[] {
  const near = diagnostics.filter(({ place: { file, start, end } }) => {
    return file.lineNumberAt(start) <= range.end.line && file.lineNumberAt(end) >= range.start.line;
  });
  const action = (found: Diagnostic, { title, edits }: Fix, isPreferred: boolean): CodeAction => ({
    title: title.replaceAll('`', "'"),
    kind: CodeActionKind.QuickFix,
    diagnostics: [show(found)],
    isPreferred,
    edit: workspaceEditOf(project, edits),
  });
  const isOwn = ({ edits }: Fix): boolean => !edits.some(({ file }) => isLibrary(project, file));
  const actions = [
    ...near.flatMap((found) =>
      (found.fixes ?? []).filter(isOwn).map((fix) => action(found, fix, true)),
    ),
    ...near.flatMap((found) =>
      allowFixes(found)
        .filter(isOwn)
        .map((fix) => action(found, fix, false)),
    ),
  ];
  return [...new Map(actions.map((one) => [JSON.stringify([one.title, one.edit]), one])).values()];
}

function allowFixes({ code, place: { file, start } }: Diagnostic): Fix[] {
  if (!(file instanceof SourceFile) || !isAllowable(code)) return [];
  // A problem shown on an `.include` is in the included file, and must be allowed there.
  if (file.lineAt(start).statement?.kind === 'include') return [];
  return [{ title: `Allow ${code} here`, edits: [allowing(code, file, start)] }];
}

function allowing(code: string, file: SourceFile, start: number): SourceEdit {
  const { label, statement, comment, end } = file.lineAt(start);
  if (!comment) {
    return { file, start: (statement ?? label)?.end ?? end, end, text: `  ; allow ${code}` };
  }
  const [first] = codesAllowedBy(comment.text);
  const list = first && new RegExp(`((?:;|//)\\s*allow\\s+)${first}`, 'i').exec(comment.text);
  const at = comment.start + (list ? list.index + list[1]!.length : comment.text.trimEnd().length);
  return { file, start: at, end: at, text: list ? `${code}, ` : `; allow ${code}` };
}
