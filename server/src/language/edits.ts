// Whole-line edits for quick fixes. They keep the file's indentation and line ends.
import type { SourceEdit } from './diagnostic';
import type { Line } from './parse/syntax';
import type { Span, TextFile } from './textFile';

/** One level of indentation, in generated source. */
export const INDENT = '    ';

/** Inserts a line below `statement`, with the same indentation. */
export function lineBelow(file: TextFile, statement: Span, text: string): SourceEdit {
  const { end } = file.lineAt(statement.start);
  return { file, start: end, end, text: file.eol + indentOf(file, statement) + text };
}

/** Inserts a line above `statement`, with the same indentation. */
export function lineAbove(file: TextFile, statement: Span, text: string): SourceEdit {
  const { start } = file.lineAt(statement.start);
  return { file, start, end: start, text: indentOf(file, statement) + text + file.eol };
}

/** Puts `text` where `statement` stands, after any label, and the statement on the next line. */
export function inFrontOf(file: TextFile, statement: Span, text: string): SourceEdit {
  const { start } = statement;
  return { file, start, end: start, text: text + file.eol + indentOf(file, statement) };
}

/** Removes a statement, and its whole line unless a label or a comment is on it too. */
export function removal(file: TextFile<Line>, statement: Span): SourceEdit {
  const number = file.lineNumberAt(statement.start);
  const line = file.lines[number]!;
  const parts = [line.label, line.statement, line.comment].filter(Boolean);
  if (parts.length > 1) return { ...file.place(statement), text: '' };
  return { file, start: line.start, end: file.lines[number + 1]?.start ?? line.end, text: '' };
}

/** The edits must not overlap. Insertions at the same offset are applied in the order given. */
export function applyEdits(text: string, edits: readonly SourceEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

const CHUNK = 256;

/** How many characters two texts share at their start, and at their end. The two may overlap. */
export function sharedEnds(a: string, b: string): { head: number; tail: number } {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  // Comparing whole strings is native code, and far quicker than a loop over their characters.
  const sharesAt = (inA: number, inB: number): boolean =>
    a.slice(inA, inA + CHUNK) === b.slice(inB, inB + CHUNK);
  while (head + CHUNK <= most && sharesAt(head, head)) head += CHUNK;
  while (tail + CHUNK <= most && sharesAt(a.length - tail - CHUNK, b.length - tail - CHUNK))
    tail += CHUNK;
  while (head < most && a.charCodeAt(head) === b.charCodeAt(head)) head++;
  while (tail < most && a.charCodeAt(a.length - 1 - tail) === b.charCodeAt(b.length - 1 - tail)) {
    tail++;
  }
  return { head, tail };
}

/** An edit that turns the span into `text`, without touching their common prefix and suffix. */
export function smallestEdit(file: TextFile, span: Span, text: string): SourceEdit {
  const old = file.textAt(span);
  const { head, tail } = sharedEnds(old, text);
  const kept = Math.min(tail, old.length - head, text.length - head);
  const changed = text.slice(head, text.length - kept);
  return { file, start: span.start + head, end: span.end - kept, text: changed };
}

function indentOf(file: TextFile, statement: Span): string {
  const { start } = file.lineAt(statement.start);
  return file.text.slice(start, statement.start).replace(/[^\t]/g, ' ');
}
