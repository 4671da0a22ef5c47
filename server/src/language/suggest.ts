// "Did you mean ...?"
import { distance } from 'fastest-levenshtein';
import { listed } from '../hardware/notation';
import type { DiagnosticCode } from './codes';
import type { Fix, Report } from './diagnostic';
import type { Place } from './textFile';
import type { SourceFile } from './parse/sourceFile';
import type { Name } from './parse/syntax';
import type { Glossary } from './vocabulary';

/** The candidate that `word` is most likely a slip for, if any is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const slips = slipsBetween(typed, candidate.toLowerCase());
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** Two letters that changed places are one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  const sorted = (word: string): string => word.split('').sort().join('');
  return edits === 2 && sorted(a) === sorted(b) ? 1 : edits;
}

export function replacement(place: Place, text: string): Fix {
  return { title: `Change to \`${text}\``, edits: [{ ...place, text }] };
}

export interface Unknown {
  readonly code: DiagnosticCode;
  readonly place: Place;
  readonly complaint: string;
  readonly candidates: Iterable<string>;
  /** What to say if no candidate is near. */
  readonly advice: string;
}

export function reportUnknown(report: Report, unknown: Unknown): void {
  const { code, place, complaint, candidates, advice } = unknown;
  const meant = nearest(place.file.textAt(place), candidates);
  if (meant === undefined) report(code, place, `${complaint} ${advice}`);
  else {
    const fixes = [replacement(place, meant)];
    report(code, place, `${complaint} Did you mean \`${meant}\`?`, { fixes });
  }
}

/** The word of the glossary that `name` spells, in any letter case. Any other is reported. */
export function chosen<Word extends string>(
  glossary: Glossary<Word>,
  name: Name,
  what: string,
  { file, report }: { file: SourceFile; report: Report },
): Word | undefined {
  const candidates = Object.keys(glossary) as Word[];
  const word = candidates.find((candidate) => candidate === name.text.toLowerCase());
  if (word === undefined) {
    reportUnknown(report, {
      code: 'wrong-arguments',
      place: file.place(name),
      complaint: `\`${name.text}\` is not ${what}.`,
      candidates,
      advice: `Use ${listed(candidates.map((candidate) => `\`${candidate}\``))}.`,
    });
  }
  return word;
}
