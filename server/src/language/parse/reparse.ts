// After an edit only the changed lines are parsed. Copying the others takes a fraction of the time.
import { smallestEdit } from '../edits';
import type { SourceFile } from './sourceFile';
import { parseLines, type ParsedLine } from './parser';

/** The same as `parseLines(text)`. */
export function reparse(text: string, earlier: SourceFile): ParsedLine[] {
  const { lines } = earlier;
  const edit = smallestEdit(earlier, { start: 0, end: earlier.text.length }, text);
  const growth = text.length - earlier.text.length;
  // With a margin, since an edit can join a CR and an LF into one line end, or part them.
  const first = earlier.lineNumberAt(edit.start - 1);
  const last = Math.min(earlier.lineNumberAt(edit.end) + 2, lines.length - 1);

  const { start, inSequence } = lines[first]!;
  const changed = parseLines(text.slice(start, lines[last]!.end + growth), inSequence);
  // Both end in the same text, which the lines after it follow alike if it is read alike.
  const isInStep =
    last === lines.length - 1 || changed.at(-1)!.inSequence === lines[last]!.inSequence;
  if (!isInStep) return parseLines(text);
  return [
    ...moved(lines.slice(0, first), 0),
    ...moved(changed, start),
    ...moved(lines.slice(last + 1), growth),
  ];
}

/** A deep copy, `by` characters further on, and without what nesting has put into its blocks. */
function moved<T>(node: T, by: number): T {
  if (typeof node !== 'object' || node === null || node instanceof Uint8Array) return node;
  if (Array.isArray(node)) return node.map((item: unknown) => moved(item, by)) as T;
  const copy: Record<string, unknown> = {};
  for (const key in node) {
    if (key === 'start' || key === 'end') copy[key] = (node[key] as number) + by;
    else if (key === 'body' || key === 'otherwise') copy[key] = [];
    else if (key !== 'close' && key !== 'extent' && key !== 'else')
      copy[key] = moved(node[key], by);
  }
  return copy as T;
}
