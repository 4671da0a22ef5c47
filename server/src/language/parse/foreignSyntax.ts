// What people bring along from other languages, and what to write here instead.
import { functionNamed, usageOf } from '../semantics/functions';
import type { Home } from '../vocabulary';

type Habits = readonly (readonly [RegExp, string])[];

/** By the start of the line. */
const LINES: Readonly<Record<Home, Habits>> = {
  file: [
    [/^#\s*define\b/, 'Define a constant with `.equ NAME, VALUE`.'],
    [/^#\s*include\b/, 'Include a file with `.include "file"`.'],
  ],
  sequence: [],
  host: [
    [/^(else\s*if|elif|elsif)\b/i, 'There is no `else if`. Put an `if` block inside the `else`.'],
    [/^for\b/i, 'There is no `for`. Write `repeat COUNT as NAME`, or `while CONDITION`.'],
    [
      /^(break|continue)$/i,
      "There is no `break` or `continue`. Use a `while` loop's condition, or `return`.",
    ],
    [
      /^(let\s+)?\p{ID_Continue}+\s*(\+\+|--|([-+*/%&|^]|<<|>>)=)/iu,
      'Write the assignment out, as in `let n = n + 1`.',
    ],
    [/^wait\s+\d/i, 'To let time pass, write `delay AMOUNT us`.'],
    [
      /^load\s[^"=(]*\([^"=]*[^"=!<>]=(?!=)/i,
      'Arguments go by their position, with no names: `load SEQUENCE(argument, ...)`.',
    ],
  ],
};

/** By the place where the grammar gave up. */
const STRAYS: Habits = [
  [/^\uFFFD/, 'This character is not UTF-8. Save the file as UTF-8.'],
  [/^[“”‘’']/, 'Text takes straight double quotes: "like this".'],
  [/^[#$]\d/, 'A number takes no sign in front. Write one as 42, 0x2A or 0b101010.'],
  [/^(#|\/\*)/, 'A comment starts with `;` or `//`.'],
  [/^[{}]/, 'A block has no braces. It ends with `end`.'],
];

const NAMED_END = /^end_?(if|while|repeat|for|routine|sequence|test)$/i;

/** For a foreign word that opens or closes a block, the keyword that does so here. */
export function keywordFor(word: string, home: Home): string | undefined {
  if (NAMED_END.test(word)) return 'end';
  return home === 'host' && word.toLowerCase() === 'for' ? 'repeat' : undefined;
}

export function habitIn(line: string, home: Home): string | undefined {
  if (NAMED_END.test(line)) return 'Every block ends with a plain `end`.';
  return adviceFor(line, LINES[home]);
}

export function strayAt(line: string, offset: number): string | undefined {
  return adviceFor(line.slice(offset, offset + 2), STRAYS);
}

/** For a line that starts with a word that is no keyword, and is near to none. */
export function meaningOf(word: string, alone: boolean, home: Home): string | undefined {
  if (home === 'sequence') {
    return alone && !word.startsWith('.') ? `If it is a label, write \`${word}:\`.` : undefined;
  }
  const builtIn = home === 'host' && functionNamed(word);
  return builtIn ? `It is a function: write \`${usageOf(builtIn)}\`.` : undefined;
}

function adviceFor(text: string, habits: Habits): string | undefined {
  return habits.find(([pattern]) => pattern.test(text))?.[1];
}
