// After an edit only the changed lines are parsed. Copying the others takes a fraction of the time.
import { smallestEdit } from '../edits';
import type { TextFile } from '../textFile';
import { movedLines } from './move';
import { parseLines, type ParsedLine } from './parser';

/** Gives the same result as `parseLines(text)`. */
export function reparse(text: string, earlier: TextFile<ParsedLine>): ParsedLine[] {
  const { lines } = earlier;
  const edit = smallestEdit(earlier, { start: 0, end: earlier.text.length }, text);
  const growth = text.length - earlier.text.length;
  // Neighbouring lines are parsed too, since an edit can join or split a CR LF pair.
  const first = earlier.lineNumberAt(edit.start - 1);
  const { start, inSequence } = lines[first]!;
  const afterEdit = earlier.lineNumberAt(edit.end);

  // The lines after the edit can be reused, unless it has moved them into or out of a sequence.
  // That lasts until the next `end` at most, so parsing goes on until the two versions agree.
  for (let extra = 2; ; extra *= 4) {
    const last = Math.min(afterEdit + extra, lines.length - 1);
    const changed = parseLines(text.slice(start, lines[last]!.end + growth), inSequence);
    if (last < lines.length - 1 && changed.at(-1)!.inSequence !== lines[last]!.inSequence) continue;
    return [
      ...movedLines(lines.slice(0, first), 0),
      ...movedLines(changed, start),
      ...movedLines(lines.slice(last + 1), growth),
    ];
  }
}
