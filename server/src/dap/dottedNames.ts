// The language has no dot, so `status.rdr_full` is turned into one word before it is parsed.

/** A middle dot may be a part of a name, and looks like what the user typed. */
const JOINER = '\u00B7';

const TEXT_OR_PATH =
  /"(?:\\.|[^"\\\n])*"|(?:;|\/\/).*|(?<!\p{ID_Continue})[a-z]\w*(?:\.[a-z]\w*)+/giu;

/** Quoted text and comments stay as they are. */
export function joinPaths(text: string): string {
  return text.replace(TEXT_OR_PATH, (found) =>
    /^[a-z]/i.test(found) ? found.replaceAll('.', JOINER) : found,
  );
}

/** For a joined word, or a message that quotes one. */
export function splitPaths(text: string): string {
  return text.replaceAll(JOINER, '.');
}
