// Says what is wrong with a line that does not parse.
import { hexDigits, listed } from '../../hardware/notation';
import type { Report } from '../diagnostic';
import { replacement, reportUnknown } from '../suggest';
import type { Broken, Name } from './syntax';
import type { Span, TextFile } from '../textFile';
import { keywordNamed, keywordsAt, type Section } from '../vocabulary';
import { foreignLineAdvice, unknownWordAdvice, foreignTokenAdvice } from './foreignSyntax';
import { failureIn, type Failure } from './parser';

const LINE_END = 'the end of the line';
const NO_COMPARISON = '`=` does not compare. Write `==`.';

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

export function reportBroken(
  file: TextFile,
  broken: Broken,
  section: Section,
  report: Report,
): void {
  const text = file.textAt(broken);
  const word = leadingWord(broken);
  const keyword = word && keywordNamed(word.text);
  const afterWord = text.slice((word?.end ?? broken.start) - broken.start).trimStart();
  const foreign = foreignLineAdvice(text, section);

  if (word && section === 'host' && /^=(?!=)/.test(afterWord)) {
    const edits = [{ file, start: word.start, end: word.start, text: 'let ' }];
    const message = `An assignment starts with \`let\`: \`let ${word.text} = ...\`.`;
    report('syntax', file.place(word), message, { fixes: [{ title: 'Add `let`', edits }] });
  } else if (foreign) {
    report('syntax', file.place(broken), foreign);
  } else if (word && !keyword && !(section === 'host' && afterWord.startsWith('('))) {
    const what = word.text.startsWith('.')
      ? 'a directive'
      : section === 'sequence'
        ? 'an opcode'
        : '';
    reportUnknown(report, {
      code: 'syntax',
      place: file.place(word),
      problem: `\`${shortened(word.text)}\` is not ${what || 'a statement'}.`,
      candidates: wordsAt(section),
      advice: unknownWordAdvice(shortened(word.text), afterWord === '', section) ?? ADVICE[section],
    });
  } else {
    const failure = failureIn(text, section === 'sequence') ?? { offset: 0, expected: [] };
    // Any word might start a call, but a keyword does not.
    const followsKeyword = keyword && failure.offset === text.length - afterWord.length;
    const expected = failure.expected.filter((item) => item !== '(' || !followsKeyword);
    const { start, end, message } = explain(
      text,
      word ? { ...failure, expected } : { offset: 0, expected: [] },
    );
    const advice = keyword
      ? ` The form is \`${keyword.usage}\`.`
      : word
        ? ''
        : ` ${ADVICE[section]}`;
    const place = { file, start: broken.start + start, end: broken.start + end };
    const fixes = message === NO_COMPARISON ? [replacement(place, '==')] : [];
    report('syntax', place, foreignTokenAdvice(text, start) ?? message + advice, { fixes });
  }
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
  if (found === '-' && wanted === 'a value') {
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
