// A broken line still defines its name and opens or closes its block, so one typo gives one error.
import { opcodeNamed } from '../../hardware/opcodes';
import { nearest } from '../suggest';
import type { Broken, Line, Name, Statement } from './syntax';
import { keywordNamed, type Section } from '../vocabulary';
import { DECLARATION, keywordFor } from './foreignSyntax';
import { leadingWord, wordsAt } from './syntaxError';

/** The statement that was most likely meant, with `broken` for what cannot be told. */
export function recover(broken: Broken, text: string, section: Section): Statement {
  const word = leadingWord(broken);
  const types = section === 'host' && DECLARATION.exec(text)?.[0];
  if (word && types) {
    const words = broken.words.filter(({ start }) => start >= broken.start + types.length);
    return recover({ ...broken, words: [{ ...word, text: 'let' }, ...words] }, '', section);
  }
  const meant = word && keywordMeant(word.text, section);
  if (!word || !meant) return broken;

  const line = { start: broken.start, end: broken.end, keyword: { ...word, text: meant } };
  const [, name, ...others] = broken.words;
  const unread = (words: readonly Name[]): Broken => ({ ...broken, words });
  const rest = unread(broken.words.slice(1));
  switch (meant) {
    case 'end':
      return { ...line, kind: meant };
    case 'else':
    case 'else if':
      return meant === 'else if' || name?.text.toLowerCase() === 'if'
        ? { ...line, kind: 'if', chained: word, condition: rest, body: [], otherwise: [] }
        : { ...line, kind: meant };
    case 'if':
      return { ...line, kind: 'if', condition: rest, body: [], otherwise: [] };
    case 'while':
      return { ...line, kind: 'while', condition: rest, body: [] };
    case 'repeat': {
      const counter = broken.words.at(-2)?.text.toLowerCase() === 'as' ? others.at(-1) : undefined;
      const count = unread(rest.words.filter((other) => other !== counter));
      return { ...line, kind: 'repeat', count, counter, body: [] };
    }
    case 'return':
      return { ...line, kind: 'return', value: rest };
    case '.equ':
    case 'let': {
      const kind = meant === 'let' ? 'let' : 'constant';
      return name ? { ...line, kind, name, value: unread(others) } : rest;
    }
    case '.include':
      return { ...line, kind: 'include', source: unread([]) };
    case 'test':
      return {
        ...line,
        kind: 'test',
        title: unread([]),
        expects: [],
        parameters: [],
        guessed: true,
        body: [],
      };
    case 'sequence':
    case 'routine':
      return {
        ...line,
        kind: meant,
        name: name ?? { start: word.end, end: word.end, text: '' },
        parameters: others.map((other) => ({ ...other, kind: 'parameter', name: other })),
        guessed: true,
        body: [],
      };
    default:
      return broken;
  }
}

/** The names that branches go to. A broken line that starts with one is a label that lacks its colon. */
export function branchTargetsIn(lines: readonly Line[]): Set<string> {
  const targets = new Set<string>();
  for (const { statement } of lines) {
    const isBranch =
      statement?.kind === 'opcode' && opcodeNamed(statement.keyword.text)?.operand === 'index';
    if (isBranch && statement.operand?.kind === 'name') targets.add(statement.operand.name.text);
  }
  return targets;
}

function keywordMeant(word: string, section: Section): string | undefined {
  return keywordNamed(word)?.word ?? keywordFor(word, section) ?? nearest(word, wordsAt(section));
}
