// Moves the last run's findings along with the edited text, until the next run replaces them.
import type { Diagnostic } from '../language/diagnostic';
import type { Place, TextFile } from '../language/textFile';
import { sharedEnds } from '../language/edits';
import type { Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import type { Files } from '../language/files';
import { sourceIn } from './project';

type Relocate = (place: Place) => Place | undefined;

/** A finding whose own text has changed is dropped. */
export function carryOver(
  diagnostics: readonly Diagnostic[],
  to: Program,
  files: Files,
): Diagnostic[] {
  const byFile = new Map<TextFile, Relocate>();
  const move: Relocate = (place) => {
    const now = sourceIn(to, place.file, files);
    if (!now) return undefined;
    if (!byFile.has(place.file)) byFile.set(place.file, relocationBetween(place.file.text, now));
    return byFile.get(place.file)!(place);
  };
  return diagnostics.flatMap((found) => {
    const place = move(found.place);
    const related = found.related?.flatMap((other) => {
      const moved = move(other.place);
      return moved ? { ...other, place: moved } : [];
    });
    return place ? { ...found, place, related, fixes: undefined } : [];
  });
}

function relocationBetween(before: string, file: SourceFile): Relocate {
  const { head, tail } = sharedEnds(before, file.text);
  const growth = file.text.length - before.length;
  return ({ start, end }) => {
    if (end <= head) return { file, start, end };
    return start >= before.length - tail
      ? { file, start: start + growth, end: end + growth }
      : undefined;
  };
}
