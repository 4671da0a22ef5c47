// Decides what may come at the cursor. items.ts and paths.ts make the entries.
import type { CompletionItem, CompletionList, Position } from 'vscode-languageserver-types';
import { opcodeNamed } from '../../hardware/opcodes';
import { isAllowable } from '../../language/codes';
import type { Program } from '../../language/program';
import { canBeExpected } from '../../language/semantics/expects';
import type { WordTable, Keyword } from '../../language/vocabulary';
import { DEVICE_OPTIONS } from '../../language/boardDirectives';
import { cursorAt, keywordOf, openLists, type Cursor, type Token } from '../cursor';
import { rangeOf, type Project } from '../project';
import {
  codeItems,
  wordItems,
  Items,
  libraries,
  registers,
  units,
  type CompletionCapabilities,
} from './items';
import { pathItems } from './paths';

export interface CompletionOptions extends CompletionCapabilities {
  /** A trigger character opened the list, not the user, so only a short and certain list is shown. */
  readonly isAutomatic?: boolean;
}

interface Offer {
  readonly items: CompletionItem[];
  /** Where the text that an item replaces starts, if that is not the word being typed. */
  readonly from?: number;
  /** What an item replaces after the cursor. */
  readonly rest?: RegExp;
  /** Many things could come here, so the list is shown only when the user asks or types a word. */
  readonly open?: boolean;
}

const NOTHING: Offer = { items: [] };
const ALLOW_LIST = /(?:;|\/\/)\s*allow\s+(?:[\w-]+\s*,\s*)*([\w-]*)$/i;

export function completion(
  program: Program,
  position: Position,
  project: Project,
  { isAutomatic = false, ...editor }: CompletionOptions = {},
): CompletionList {
  const { file } = program;
  const whole = cursorAt(file, file.offsetAt(position));
  const last = whole.tokens.at(-1);
  const typed = last?.end === whole.offset && last.kind !== 'sign' ? last : undefined;
  const cursor = typed ? { ...whole, tokens: whole.tokens.slice(0, -1) } : whole;

  let offer = NOTHING;
  if (typed?.kind === 'comment') offer = inComment(typed);
  else if (isInExpects(cursor)) offer = inExpects(whole);
  else if (typed?.kind === 'string') offer = inString(typed, cursor, program, project);
  else if (typed?.kind !== 'number') offer = inCode(cursor, new Items(program, cursor, editor));

  const isWelcome = !offer.open || !isAutomatic || typed?.text === '.';
  const start = offer.from ?? typed?.start ?? cursor.offset;
  const after = file.text.slice(cursor.offset, file.lineAt(cursor.offset).end);
  const rest = offer.rest?.exec(after)?.[0] ?? '';
  const range = rangeOf({ file, start, end: cursor.offset + rest.length });
  const items = (isWelcome ? offer.items : []).map(({ insertText, ...item }) => ({
    ...item,
    textEdit: { range, newText: insertText ?? item.label },
  }));
  return { isIncomplete: false, items };
}

function inComment({ text, end }: Token): Offer {
  const code = ALLOW_LIST.exec(text)?.[1];
  if (code === undefined) return NOTHING;
  return { items: codeItems(isAllowable), from: end - code.length, rest: /^[\w-]*/ };
}

function isInExpects(cursor: Cursor): boolean {
  return keywordOf(cursor)?.word === 'test' && cursor.tokens[2]?.text.toLowerCase() === 'expects';
}

/** A code such as `device-busy` is several tokens, and an item replaces them all. */
function inExpects({ tokens, offset }: Cursor): Offer {
  const typed = tokens.slice(
    Math.max(
      2,
      tokens.findLastIndex(({ text }) => text === ','),
    ) + 1,
  );
  if (typed.length > 0 && typed.at(-1)!.end < offset) return NOTHING;
  const items = codeItems(canBeExpected);
  return { items, from: typed[0]?.start ?? offset, rest: /^[\w-]*/ };
}

function inString(string: Token, cursor: Cursor, program: Program, project: Project): Offer {
  const written = /^"([^"]*)$/.exec(string.text)?.[1];
  const before = cursor.tokens.slice(-2).map(({ text }) => text.toLowerCase());
  const isInclude = before.join('') === '.include';
  const isPath = isInclude || ['image=', 'file('].includes(before.join(''));
  if (written === undefined || !isPath) return NOTHING;
  const folder = written.slice(0, written.lastIndexOf('/') + 1);
  const items = pathItems(project, program.file, folder, isInclude);
  return { items, from: string.start + 1 + folder.length, rest: /^[^"/]*(?=["/])/ };
}

function inCode(cursor: Cursor, items: Items): Offer {
  const { tokens } = cursor;
  if (tokens.length === 0) return { items: items.statements(), open: true };
  const keyword = keywordOf(cursor);
  const special = keyword && afterKeyword(keyword, cursor, items);
  if (special) return special;
  if (endsValue(cursor)) return NOTHING;
  const isRead = tokens.at(-1)!.text === '(' && tokens.at(-2)?.text.toLowerCase() === 'read';
  return isRead ? { items: registers() } : { items: items.values(), open: true };
}

/** What this keyword needs at the cursor, or `undefined` if that is an ordinary value. */
function afterKeyword(keyword: Keyword, cursor: Cursor, items: Items): Offer | undefined {
  const { word, usage, choices } = keyword;
  const { tokens } = cursor;
  const isFirst = tokens.length === 1;
  const last = tokens.at(-1)!;
  const has = (text: string): boolean => tokens.some((token) => token.text.toLowerCase() === text);

  if (isFirst && choices) return { items: wordItems(choices) };
  if (keyword.options && openLists(cursor).length === 1) {
    const isOption = last.text === ',' || (isFirst && word !== '.match');
    if (isOption) return { items: items.options(optionsOf(keyword, tokens)) };
  }
  if (isFirst && opcodeNamed(word)?.operand === 'index') return { items: items.named('label') };
  switch (word) {
    case '.include':
      if (last.text === '<') return { items: libraries(), from: last.start, rest: /^\w*>?/ };
      return isFirst ? { items: libraries() } : NOTHING;
    case 'load':
      return isFirst ? { items: items.named('sequence') } : undefined;
    case 'write':
      return isFirst ? { items: registers() } : undefined;
    case 'let':
      return isFirst ? { items: items.named('variable', 'parameter'), open: true } : undefined;
    case 'delay':
      return endsValue(cursor) && !/^[num]s$/i.test(last.text) ? { items: units() } : undefined;
    case 'repeat':
      if (has('as')) return NOTHING;
      return endsValue(cursor)
        ? { items: wordItems({ as: 'Names a variable that counts from 0.' }), open: true }
        : undefined;
    case '.equ':
      return isFirst ? NOTHING : undefined;
    case 'sequence':
      return has('=') && last.text !== ',' ? undefined : NOTHING;
    case 'else':
      if (!isFirst) return tokens.length === 2 ? { items: items.values(), open: true } : undefined;
      return { items: wordItems({ if: 'Tries another condition.' }), open: true };
    case 'test':
      return tokens.length === 2
        ? {
            items: wordItems({ expects: 'Names the findings that the test must meet.' }),
            open: true,
          }
        : NOTHING;
    default:
      return word === 'routine' || usage === word ? NOTHING : undefined;
  }
}

/** The options that the directive takes and does not have yet. */
function optionsOf({ word, options = {} }: Keyword, tokens: readonly Token[]): WordTable {
  const words = tokens.map(({ text }) => text.toLowerCase());
  const device = Object.entries(DEVICE_OPTIONS).find(([kind]) => kind === words[1]);
  const all: WordTable = word === '.device' && device ? device[1] : options;
  return Object.fromEntries(Object.entries(all).filter(([name]) => !words.includes(name)));
}

/** Whether the last token ends a value, so that only an operator or a comma could follow. */
function endsValue(cursor: Cursor): boolean {
  const { tokens } = cursor;
  const { kind, text } = tokens.at(-1)!;
  const keyword = keywordOf(cursor);
  if (keyword && tokens.length === 1) return false;
  if (keyword?.word === 'wait' && tokens.length === 2) return text.toLowerCase() !== 'index';
  return kind !== 'sign' || text === ')' || text === ']';
}
