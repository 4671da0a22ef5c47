import { NS_PER_UNIT } from '../../hardware/notation';
import { registerNamed } from '../../hardware/registers';
import { functionNamed } from './functions';
import type { SourceFile } from '../parse/sourceFile';
import type { Name } from '../parse/syntax';
import { keywordNamed } from '../vocabulary';

/** How far around a word to look, which keeps a very long line quick. */
const REACH = 40;

/**
 * Whether a word on a line that does not parse is used as a keyword, option, register or function.
 * It is then no reference to a user's name that is spelled the same, and Rename must leave it.
 */
export function isLanguageWord(file: SourceFile, word: Name): boolean {
  const { start, end } = file.lineAt(word.start).statement!;
  const slice = (from: number, to: number): string => file.text.slice(from, to).toLowerCase();
  const before = slice(Math.max(start, word.start - REACH), word.start).trimEnd();
  const after = slice(word.end, Math.min(end, word.end + REACH)).trimStart();
  const keyword = keywordNamed(/^\.?\w*/.exec(slice(start, start + REACH))![0]);
  const text = word.text.toLowerCase();
  const isFirstArgument = before === keyword?.word;

  if (word.start === start)
    return keyword !== undefined && !/^([-+*/%&^|<>]*=|\+\+|--)/.test(after);
  if (functionNamed(text) && after.startsWith('(')) return true;
  if (registerNamed(text) && (before === 'write' || /\bread\s*\($/.test(before))) return true;
  if (isFirstArgument && Object.hasOwn(keyword.choices ?? {}, text)) return true;
  if (Object.hasOwn(keyword?.options ?? {}, text)) return isFirstArgument || before.endsWith(',');
  return (
    keyword?.word === 'delay' && !isFirstArgument && !after && Object.hasOwn(NS_PER_UNIT, text)
  );
}
