// The body of an imported `main`: its transactions, with repetition folded.
import { INDENT } from '../../language/edits';
import type { LoggedSequence } from './sequenceTable';

export interface ListedStatement {
  readonly code: string;
  /** Its name follows the code. */
  readonly sequence?: LoggedSequence;
  readonly comment: string;
}

const LEAST_REPEATS = 3;

/** Each transaction is a paragraph. `nameOf` gives the name of a sequence. */
export function listing(
  transactions: readonly (readonly ListedStatement[])[],
  nameOf: (sequence: LoggedSequence) => string,
): string {
  const lineOf = ({ code, sequence, comment }: ListedStatement): string =>
    [sequence ? `${code} ${nameOf(sequence)}` : code, comment].filter(Boolean).join('  ; ');
  const paragraphs = transactions
    .filter((statements) => statements.length > 0)
    .map((statements) => folded(statements.map(lineOf)).join('\n'));
  return indented(folded(paragraphs).join('\n\n'));
}

/** Equal neighbours become one `repeat`. Their comments must agree too, so no logged value is lost. */
function folded(pieces: readonly string[]): string[] {
  const result: string[] = [];
  for (let start = 0, end = 0; start < pieces.length; start = end) {
    const piece = pieces[start]!;
    while (pieces[end] === piece) end++;
    if (end - start < LEAST_REPEATS) result.push(...pieces.slice(start, end));
    else result.push(`repeat ${end - start}\n${indented(piece)}\nend`);
  }
  return result;
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, INDENT);
}
