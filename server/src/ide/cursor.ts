// A line that is being typed seldom parses, so completion and signature help go by its tokens.
import type { SourceFile } from '../language/parse/sourceFile';
import { isScope, type Name, type Scope } from '../language/parse/syntax';
import { keywordNamed, type Section, type Keyword } from '../language/vocabulary';

const KINDS = ['comment', 'string', 'number', 'word', 'sign'] as const;
const TOKEN =
  /((?:;|\/\/).*)|(x?"(?:\\.?|[^"\\]+)*"?|'(?:\\.?|[^'\\]+)*'?)|(\d\w*)|(\.?\p{ID_Continue}+|\.)|([^\s\u200B])/gisu;

export interface Token extends Name {
  readonly kind: (typeof KINDS)[number];
}

export interface Cursor {
  readonly offset: number;
  /** The block that the line is inside. */
  readonly scope: Scope | undefined;
  readonly section: Section;
  /** The line's tokens before the cursor, without any label. */
  readonly tokens: readonly Token[];
}

export function cursorAt(file: SourceFile, offset: number): Cursor {
  const { start } = file.lineAt(offset);
  const above = file.statements.findLast((statement) => statement.start < start);
  const isInside = above && isScope(above) && (above.close?.start ?? start) >= start;
  const scope = isInside ? above : undefined;
  const section = !scope ? 'file' : scope.kind === 'sequence' ? 'sequence' : 'host';
  const tokens = tokensOf(file.text.slice(start, offset), start);
  return { offset, scope, section, tokens: tokens.slice(tokens[1]?.text === ':' ? 2 : 0) };
}

export function tokensOf(text: string, base: number): Token[] {
  return Array.from(text.matchAll(TOKEN), (match) => ({
    kind: KINDS.find((_, group) => match[group + 1] !== undefined)!,
    text: match[0],
    start: base + match.index,
    end: base + match.index + match[0].length,
  }));
}

/** The keyword that starts the line, if it may stand there. */
export function keywordOf({ tokens: [first, second], section }: Cursor): Keyword | undefined {
  // In `end = 1`, the word is a variable.
  const keyword = first && second?.text !== '=' ? keywordNamed(first.text) : undefined;
  return keyword && (keyword.section ?? section) === section ? keyword : undefined;
}

/** A list that the cursor is in: the line's own, or one in brackets. */
export interface OpenList {
  /** The name before a `(`. */
  readonly callee?: Token;
  /** How many commas it has so far. */
  item: number;
}

/** The lists around the cursor, from the statement's own arguments to the innermost brackets. */
export function openLists(cursor: Cursor): OpenList[] {
  const lists: OpenList[] = [{ item: 0 }];
  const tokens = cursor.tokens.slice(keywordOf(cursor) ? 1 : 0);
  for (const [index, { text }] of tokens.entries()) {
    const before = tokens[index - 1];
    if (text === ',') lists.at(-1)!.item++;
    else if (text === '(' && before?.kind === 'word') lists.push({ callee: before, item: 0 });
    else if (text === '(' || text === '[') lists.push({ item: 0 });
    else if ((text === ')' || text === ']') && lists.length > 1) lists.pop();
  }
  return lists;
}
