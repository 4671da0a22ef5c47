// Says what is wrong with a line that the grammar could not read.
import { hexDigits, listed } from '../../hardware/notation';
import type { Report } from '../diagnostic';
import type { SourceFile } from './sourceFile';
import { replacement, reportUnknown } from '../suggest';
import type { Broken, Name } from './syntax';
import type { Span } from '../textFile';
import { keywordNamed, keywordsAt, type Home } from '../vocabulary';
import { habitIn, meaningOf, strayAt } from './foreignSyntax';
import { failureIn, type Failure } from './parser';

const LINE_END = 'the end of the line';
const NO_COMPARISON = '`=` does not compare. Write `==`.';

const ADVICE: Readonly<Record<Home, string>> = {
  file: 'Outside a block, a line starts with `sequence`, `routine`, `test` or a directive such as `.equ`.',
  sequence: 'A sequence holds opcodes such as `select 1`, and directives such as `.count1 3`.',
  host: 'To call a routine, put its arguments in brackets: `name()`.',
};

/** The first word, if the line starts with one. */
export function leadingWord(broken: Broken): Name | undefined {
  const [word] = broken.words;
  return word?.start === broken.start ? word : undefined;
}

export function reportBroken(file: SourceFile, broken: Broken, home: Home, report: Report): void {
  const text = file.textAt(broken);
  const word = leadingWord(broken);
  const keyword = word && keywordNamed(word.text);
  const afterWord = text.slice((word?.end ?? broken.start) - broken.start).trimStart();
  const habit = habitIn(text, home);

  if (word && home === 'host' && /^=(?!=)/.test(afterWord)) {
    const edits = [{ file, start: word.start, end: word.start, text: 'let ' }];
    const message = `An assignment starts with \`let\`: \`let ${word.text} = ...\`.`;
    report('syntax', file.place(word), message, { fixes: [{ title: 'Add `let`', edits }] });
  } else if (habit) {
    report('syntax', file.place(broken), habit);
  } else if (word && !keyword && !(home === 'host' && afterWord.startsWith('('))) {
    const what = word.text.startsWith('.') ? 'a directive' : home === 'sequence' ? 'an opcode' : '';
    reportUnknown(report, {
      code: 'syntax',
      place: file.place(word),
      complaint: `\`${shortened(word.text)}\` is not ${what || 'a statement'}.`,
      candidates: wordsAt(home),
      advice: meaningOf(shortened(word.text), afterWord === '', home) ?? ADVICE[home],
    });
  } else {
    const failure = failureIn(text, home === 'sequence') ?? { offset: 0, expected: [] };
    // Any word might start a call, but a keyword does not.
    const followsKeyword = keyword && failure.offset === text.length - afterWord.length;
    const expected = failure.expected.filter((item) => item !== '(' || !followsKeyword);
    const { start, end, message } = explain(
      text,
      word ? { ...failure, expected } : { offset: 0, expected: [] },
    );
    const advice = keyword ? ` The form is \`${keyword.usage}\`.` : word ? '' : ` ${ADVICE[home]}`;
    const place = { file, start: broken.start + start, end: broken.start + end };
    const fixes = message === NO_COMPARISON ? [replacement(place, '==')] : [];
    report('syntax', place, strayAt(text, start) ?? message + advice, { fixes });
  }
}

export function wordsAt(home: Home): string[] {
  const words = keywordsAt(home).map(({ word }) => word);
  return home === 'file' ? words : [...words, 'end'];
}

/** A failure in words, with the span of `text` to underline. */
export function explain(text: string, failure: Failure): Span & { message: string } {
  const { offset } = failure;
  const found = /^(?:[\p{ID_Continue}]+|[^])/u.exec(text.slice(offset))?.[0];
  const span =
    found === undefined
      ? { start: Math.max(0, text.search(/\S+\s*$/)), end: text.length }
      : { start: offset, end: offset + found.length };
  if (failure.complaint) return { ...span, message: failure.complaint };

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

/** Leaves out what could merely make the last value longer. */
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
