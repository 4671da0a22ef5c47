// Recognizes the syntax of other languages, and says what to write in this one.
import { functionNamed, usageOf } from '../semantics/functions';
import type { Section } from '../vocabulary';

type AdviceTable = readonly (readonly [RegExp, string])[];

const TYPE_WORD = /(?:const|unsigned|int|long|char|bool|size_t|auto|var|u(?:int)?\d+(?:_t)?)\b/;

/** The start of a declaration in C, such as `unsigned int n =`, up to the name. */
export const DECLARATION = new RegExp(
  `^(?:${TYPE_WORD.source}\\s+){1,4}(?=\\p{ID_Continue}+\\s*=)`,
  'u',
);

/** These patterns are matched against a whole line that does not parse. */
const LINES: Readonly<Record<Section, AdviceTable>> = {
  file: [
    [/^(#\s*define\b|\p{ID_Continue}+\s*=)/u, 'Define a constant with `.equ NAME, VALUE`.'],
    [/^#\s*include\b/, 'Include a file with `.include "file"`.'],
  ],
  sequence: [],
  host: [
    [/^(elseif|elif|elsif)\b/i, 'Write `else if`, in two words.'],
    [/^for\b/i, 'There is no `for`. Write `repeat COUNT as NAME`, or `while CONDITION`.'],
    [
      /^let\s+\p{ID_Continue}+\s*(\+\+|--|([-+*/%&|^]|<<|>>)=)/iu,
      '`let` takes only `=`. To change a variable, leave `let` out, as in `n += 1`.',
    ],
    [/^(\+\+|--)/, 'The sign goes after the name, as in `n++`.'],
    [
      /^\p{ID_Continue}+\[[^=]*\]\s*[-+*/%&|^<>]*=(?!=)/u,
      'Bytes cannot be changed in place. Join new ones, as in `b = [slice(b, 0, 2), 0xFF]`.',
    ],
    [DECLARATION, 'A variable has no type. Define it with `let NAME = VALUE`.'],
    [/^wait\s+\d/i, 'To let time pass, write `delay AMOUNT us`.'],
    [
      /^load\s[^"=(]*\([^"=]*[^"=!<>]=(?!=)/i,
      'Arguments go by their position, with no names: `load SEQUENCE(argument, ...)`.',
    ],
  ],
};

/** These patterns are matched at the offset where parsing failed. */
const TOKENS: AdviceTable = [
  [/^\uFFFD/, 'This character is not UTF-8. Save the file as UTF-8.'],
  [/^[“”‘’']/, 'Text takes straight double quotes: "like this".'],
  [/^[#$]\d/, 'A number takes no sign in front. Write one as 42, 0x2A or 0b101010.'],
  [/^(#|\/\*)/, 'A comment starts with `;` or `//`.'],
  [/^\?/, 'There is no `? :`. Write `if` and `else`.'],
  [/^[{}]/, 'A block has no braces. It ends with `end`.'],
];

const NAMED_END = /^end_?(if|while|repeat|for|routine|sequence|test)$/i;

const OTHER_SPELLINGS: Readonly<Record<Section, ReadonlyMap<string, string>>> = {
  file: new Map(),
  sequence: new Map([
    ['bne', 'bne_inc1'],
    ['shift', 'shift_n1'],
  ]),
  host: new Map([
    ['for', 'repeat'],
    ['elif', 'else if'],
    ['elsif', 'else if'],
    ['elseif', 'else if'],
  ]),
};

/** Our keyword for another language's word, such as `endif` or `bne`. */
export function keywordFor(word: string, section: Section): string | undefined {
  if (NAMED_END.test(word)) return 'end';
  return OTHER_SPELLINGS[section].get(word.toLowerCase());
}

export function foreignLineAdvice(line: string, section: Section): string | undefined {
  if (NAMED_END.test(line)) return 'Every block ends with a plain `end`.';
  return adviceFor(line, LINES[section]);
}

export function foreignTokenAdvice(line: string, offset: number): string | undefined {
  return adviceFor(line.slice(offset, offset + 2), TOKENS);
}

/** Advice for a line whose first word is neither a keyword nor a typo for one. */
export function unknownWordAdvice(word: string, section: Section): string | undefined {
  const builtIn = section === 'host' && functionNamed(word);
  return builtIn ? `It is a function: write \`${usageOf(builtIn)}\`.` : undefined;
}

function adviceFor(text: string, table: AdviceTable): string | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}
