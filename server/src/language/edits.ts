// Whole-line edits for quick fixes. They keep the file's indentation and line ends.
import type { SourceEdit } from './diagnostic';
import type { SourceFile } from './parse/sourceFile';
import type { Span } from './textFile';

/** A new line below that of `statement`, indented like it. */
export function lineBelow(file: SourceFile, statement: Span, text: string): SourceEdit {
  const { end } = file.lineAt(statement.start);
  return { file, start: end, end, text: file.eol + indentOf(file, statement) + text };
}

/** A new line above that of `statement`, indented like it. */
export function lineAbove(file: SourceFile, statement: Span, text: string): SourceEdit {
  const { start } = file.lineAt(statement.start);
  return { file, start, end: start, text: indentOf(file, statement) + text + file.eol };
}

/** Puts `text` where `statement` stands, after any label, and the statement on the next line. */
export function inFrontOf(file: SourceFile, statement: Span, text: string): SourceEdit {
  const { start } = statement;
  return { file, start, end: start, text: text + file.eol + indentOf(file, statement) };
}

/** Takes the line with it, unless a label or a comment shares that. */
export function removal(file: SourceFile, statement: Span): SourceEdit {
  const number = file.lineNumberAt(statement.start);
  const line = file.lines[number]!;
  const parts = [line.label, line.statement, line.comment].filter(Boolean);
  if (parts.length > 1) return { ...file.place(statement), text: '' };
  return { file, start: line.start, end: file.lines[number + 1]?.start ?? line.end, text: '' };
}

/** A definition goes with its comments, which would otherwise document the next one. */
export function removalWithComments(file: SourceFile, definition: Span): SourceEdit {
  const number = file.lineNumberAt(definition.start);
  const { start } = file.lines[file.firstCommentAbove(number)]!;
  return { file, start, end: file.lines[number + 1]?.start ?? file.text.length, text: '' };
}

/** The edits all refer to `text`, and do not overlap. Those at one place apply in their order. */
export function applyEdits(text: string, edits: readonly SourceEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** How many characters two texts share at their start, and at their end. The two may overlap. */
export function sharedEnds(a: string, b: string): { head: number; tail: number } {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a.charCodeAt(head) === b.charCodeAt(head)) head++;
  while (tail < most && a.charCodeAt(a.length - 1 - tail) === b.charCodeAt(b.length - 1 - tail)) {
    tail++;
  }
  return { head, tail };
}

/** The one edit that turns a span into `text`, and leaves alone what stays the same at its ends. */
export function smallestEdit(file: SourceFile, span: Span, text: string): SourceEdit {
  const old = file.textAt(span);
  const { head, tail } = sharedEnds(old, text);
  const kept = Math.min(tail, old.length - head, text.length - head);
  const changed = text.slice(head, text.length - kept);
  return { file, start: span.start + head, end: span.end - kept, text: changed };
}

function indentOf(file: SourceFile, statement: Span): string {
  const { start } = file.lineAt(statement.start);
  return file.text.slice(start, statement.start).replace(/[^\t]/g, ' ');
}
