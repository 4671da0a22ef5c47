// Says what is wrong with a line that does not parse.
import { hexDigits, listed } from '../../hardware/notation';
import type { Report } from '../diagnostic';
import { nearest, replacement } from '../suggest';
import type { Broken, Name } from './syntax';
import type { Span, TextFile } from '../textFile';
import { keywordNamed, keywordsAt, type Section } from '../vocabulary';
import {
  foreignLineAdvice,
  foreignTokenAdvice,
  keywordFor,
  unknownWordAdvice,
} from './foreignSyntax';
import { failureIn, type Failure } from './parser';
import { syntaxFixes } from './syntaxFixes';

const LINE_END = 'the end of the line';
const NO_COMPARISON = '`=` does not compare. Write `==`.';
export const ASSIGNMENT_SIGN = /^(\+\+|--|(<<|>>|[-+*/%&^|])?=(?!=))/;

const ADVICE: Readonly<Record<Section, string>> = {
  file: 'Outside a block, a line starts with `sequence`, `routine`, `test` or a directive such as `.equ`.',
  sequence: 'A sequence holds opcodes such as `select 1`, and directives such as `.count1 3`.',
  host: 'To call a routine, put its arguments in brackets: `name()`.',
};

/** The first word, if the line starts with one. */
export function leadingWord(broken: Broken): Name | undefined {
  const [word] = broken.words;
  return word?.start === broken.start ? word : undefined;
}

/** Whether the line starts as an assignment does, so that its first word is no keyword. */
export function isAssignment(file: TextFile, broken: Broken): boolean {
  return leadingWord(broken) !== undefined && ASSIGNMENT_SIGN.test(afterFirstWord(file, broken));
}

function afterFirstWord(file: TextFile, broken: Broken): string {
  return file.text.slice(leadingWord(broken)?.end ?? broken.start, broken.end).trimStart();
}

export interface BrokenLine {
  readonly file: TextFile;
  readonly broken: Broken;
  readonly section: Section;
  /** A branch goes to the line's first word. */
  readonly isLabel: boolean;
}

export function reportBroken(line: BrokenLine, report: Report): void {
  const { file, broken, section } = line;
  const word = leadingWord(broken);
  const foreign = foreignLineAdvice(file.textAt(broken), section);
  const usesName =
    section === 'host' && (isAssignment(file, broken) || afterFirstWord(file, broken)[0] === '(');
  if (foreign) {
    report('syntax', file.place(broken), foreign, { fixes: syntaxFixes(file, broken, section) });
  } else if (word && !keywordNamed(word.text) && !usesName) {
    reportUnknownWord(line, word, report);
  } else {
    reportFailure(line, report);
  }
}

function reportUnknownWord(line: BrokenLine, word: Name, report: Report): void {
  const { file, broken, section, isLabel } = line;
  const place = file.place(word);
  const name = shortened(word.text);
  const isDirective = name.startsWith('.');
  const what = isDirective ? 'a directive' : section === 'sequence' ? 'an opcode' : 'a statement';
  const problem = `\`${name}\` is not ${what}.`;
  const meant = keywordFor(word.text, section) ?? nearest(word.text, wordsAt(section));
  const rest = afterFirstWord(file, broken);
  const mayBeLabel = what === 'an opcode' && (rest === '' || !failureIn(rest, true));
  const colon = { title: 'Add the colon', edits: [{ ...place, start: word.end, text: ':' }] };

  if (mayBeLabel && (isLabel || !meant)) {
    report('syntax', place, `${problem} If it is a label, write \`${name}:\`.`, { fixes: [colon] });
  } else if (meant) {
    const fixes = [replacement(place, meant), ...(mayBeLabel ? [colon] : [])];
    report('syntax', place, `${problem} Did you mean \`${meant}\`?`, { fixes });
  } else {
    report('syntax', place, `${problem} ${unknownWordAdvice(name, section) ?? ADVICE[section]}`);
  }
}

function reportFailure({ file, broken, section }: BrokenLine, report: Report): void {
  const text = file.textAt(broken);
  const word = leadingWord(broken);
  const keyword = word && !isAssignment(file, broken) ? keywordNamed(word.text) : undefined;
  const failure = (word && failureIn(text, section === 'sequence')) ?? { offset: 0, expected: [] };
  // Any word might start a call, but a keyword does not.
  const followsKeyword =
    keyword && failure.offset === text.length - afterFirstWord(file, broken).length;
  const expected = failure.expected.filter((item) => item !== '(' || !followsKeyword);
  const { start, end, message } = explain(text, { ...failure, expected });
  const advice = keyword ? ` The form is \`${keyword.usage}\`.` : word ? '' : ` ${ADVICE[section]}`;
  const place = { file, start: broken.start + start, end: broken.start + end };
  const fixes =
    message === NO_COMPARISON ? [replacement(place, '==')] : syntaxFixes(file, broken, section);
  report('syntax', place, foreignTokenAdvice(text, start) ?? message + advice, { fixes });
}

export function wordsAt(section: Section): string[] {
  const words = keywordsAt(section).map(({ word }) => word);
  return section === 'file' ? words : [...words, 'end'];
}

/** Turns a failure into a message, and the span of `text` to underline. */
export function explain(text: string, failure: Failure): Span & { message: string } {
  const { offset } = failure;
  const found = /^(?:[\p{ID_Continue}]+|[^])/u.exec(text.slice(offset))?.[0];
  const span =
    found === undefined
      ? { start: Math.max(0, text.search(/\S+\s*$/)), end: text.length }
      : { start: offset, end: offset + found.length };
  if (failure.message) return { ...span, message: failure.message };

  const wanted = wantedBy(failure);
  if (found === '-' && wanted.startsWith('a value')) {
    return {
      ...span,
      message: 'Integers are unsigned, and take no `-`. For all ones, write `~0`.',
    };
  }
  if (found === '=' && failure.expected.includes('an operator')) {
    return { ...span, message: NO_COMPARISON };
  }
  if (found === undefined) return { ...span, message: `Expected ${wanted}, but the line ends.` };
  const message = wanted
    ? `Expected ${wanted}, but found ${shown(found)}.`
    : `A line cannot start with ${shown(found)}.`;
  return { ...span, message };
}

/** Lists what was expected, without operators and brackets that would only extend a value. */
function wantedBy({ expected }: Failure): string {
  if (expected.includes('a value') && !expected.includes(LINE_END)) return 'a value';
  const afterValue = expected.includes('an operator');
  const wanted = expected
    .filter((item) => item !== '' && item !== 'an operator' && item !== '[')
    .filter((item) => item !== '(' || !afterValue)
    .map((item) => (item.length <= 2 ? `\`${item}\`` : item));
  if (expected.includes('a value')) return `a value or ${LINE_END}`;
  return listed([...new Set(wanted)]);
}

function shown(token: string): string {
  if (!/^[\p{C}\p{Z}]/u.test(token)) return `\`${shortened(token)}\``;
  return `the invisible character U+${hexDigits(token.codePointAt(0) ?? 0, 4)}`;
}

function shortened(word: string): string {
  return word.length > 40 ? `${word.slice(0, 40)}…` : word;
}
