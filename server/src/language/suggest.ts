// "Did you mean ...?"
import { distance } from 'fastest-levenshtein';
import { listed } from '../hardware/notation';
import type { DiagnosticCode } from './codes';
import type { Fix, Report } from './diagnostic';
import type { Place, TextFile } from './textFile';
import type { Name } from './parse/syntax';
import type { WordTable } from './vocabulary';

/** Comparing two words takes time with the square of their length, and nobody types a longer one. */
const LONGEST_WORD = 100;

/** The candidate that `word` is most likely a typo for, if any is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const typos = typosBetween(typed, candidate.toLowerCase());
    if (typos < least) [best, least] = [candidate, typos];
  }
  return best;
}

/** The edit distance, except that two swapped letters count as one typo. */
function typosBetween(a: string, b: string): number {
  const edits = distance(a, b);
  const sorted = (word: string): string => word.split('').sort().join('');
  return edits === 2 && sorted(a) === sorted(b) ? 1 : edits;
}

export function replacement(place: Place, text: string): Fix {
  return { title: `Change to \`${text}\``, edits: [{ ...place, text }] };
}

export interface UnknownWord {
  readonly code: DiagnosticCode;
  readonly place: Place;
  readonly problem: string;
  readonly candidates: Iterable<string>;
  /** What to say if no candidate is near. */
  readonly advice: string;
}

export function reportUnknown(report: Report, unknown: UnknownWord): void {
  const { code, place, problem, candidates, advice } = unknown;
  const meant = nearest(place.file.textAt(place), candidates);
  if (meant === undefined) report(code, place, `${problem} ${advice}`);
  else {
    const fixes = [replacement(place, meant)];
    report(code, place, `${problem} Did you mean \`${meant}\`?`, { fixes });
  }
}

/** Looks `name` up in the table, in any letter case, and reports an error if it is not there. */
export function chosen<Word extends string>(
  table: WordTable<Word>,
  name: Name,
  what: string,
  { file, report }: { file: TextFile; report: Report },
): Word | undefined {
  const candidates = Object.keys(table) as Word[];
  const word = candidates.find((candidate) => candidate === name.text.toLowerCase());
  if (word === undefined) {
    reportUnknown(report, {
      code: 'wrong-arguments',
      place: file.place(name),
      problem: `\`${name.text}\` is not ${what}.`,
      candidates,
      advice: `Use ${listed(candidates.map((candidate) => `\`${candidate}\``))}.`,
    });
  }
  return word;
}
