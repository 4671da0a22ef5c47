// Just enough of C and C++ to find expressions and the names that stand for them. It is no parser.
import type { Span } from '../../language/textFile';

export interface CToken extends Span {
  readonly text: string;
}

/** The tokens from index `from` up to, but not including, index `to`. */
export interface TokenRange {
  readonly from: number;
  readonly to: number;
}

/** A `#define`, an assignment, or an initializer such as `seq = ...` or `uint64_t seq{...}`. */
export interface CDefinition {
  /** The index of the name. */
  readonly at: number;
  readonly value: TokenRange;
  /** Present for a macro that takes arguments. */
  readonly parameters?: readonly string[];
  /** Whether it is a macro, a `const` or an enumerator, whose value cannot change later. */
  readonly isConstant: boolean;
  /** The index at which the name goes out of scope. */
  scopeEnd: number;
}

const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"?|\d[\w'.]*|'(?:\\.|[^'\\\n])*'|#[ \t]*\w+|\w+|\\\r?\n|\n|::|->|&&|\|\||(?:<<|>>|[-+*/%&|^=!<>])=|<<|>>|\S/g;
const SEPARATOR = /^([;,{}?:]|return|case|&&|\|\||#\w+|(<<|>>|[-+*/%&|^=!<>])?=)$/;
const MOST_TOKENS = 500;

export function isName(text: string): boolean {
  return /^[a-z_]/i.test(text);
}

export class CSource {
  readonly tokens: readonly CToken[];
  private readonly definitions = new Map<string, CDefinition[]>();
  /** By the index at which their value starts. */
  private readonly byValue = new Map<number, CDefinition>();

  constructor(readonly text: string) {
    this.tokens = tokensOf(text);
    const blocks: CDefinition[][] = [[]];
    for (const [at, { text }] of this.tokens.entries()) {
      if (text === '{') blocks.push([]);
      else if (text === '}' && blocks.length > 1) {
        for (const local of blocks.pop()!) if (!local.isConstant) local.scopeEnd = at;
      } else if (isName(text)) {
        const isMacro = this.textAt(at - 1) === '#define';
        if (!isMacro && this.textAt(at + 1) !== '=' && !this.isConstructed(at)) continue;
        const definition = isMacro ? this.macroAt(at) : this.assignmentAt(at);
        if (!this.definitions.has(text)) this.definitions.set(text, []);
        this.definitions.get(text)!.push(definition);
        this.byValue.set(definition.value.from, definition);
        blocks.at(-1)!.push(definition);
      }
    }
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  textsOf({ from, to }: TokenRange): string[] {
    return this.tokens.slice(from, to).map(({ text }) => text);
  }

  spanOf({ from, to }: TokenRange): Span {
    return { start: this.tokens[from]!.start, end: this.tokens[to - 1]!.end };
  }

  /** The index of the number or the name at this offset, or -1. */
  wordAt(offset: number): number {
    return this.tokens.findIndex(
      ({ start, end, text }) => start <= offset && offset <= end && /^\w/.test(text),
    );
  }

  /** The nearest definition above the token `at`, or else a constant that is defined below it. */
  definitionOf(name: string, at: number): CDefinition | undefined {
    const all = this.definitions.get(name) ?? [];
    const above = all.findLast((one) => one.at <= at && at < one.scopeEnd);
    return above ?? all.find(({ isConstant }) => isConstant);
  }

  /** The definition whose value starts with this expression. */
  definedAs({ from }: TokenRange): CDefinition | undefined {
    return this.byValue.get(from);
  }

  /** The expression before the comma in front of this one, if it is a later item of a list. */
  itemBefore({ from }: TokenRange): TokenRange | undefined {
    const comma = from - 1;
    return this.textAt(comma) === ','
      ? this.expressionAround({ from: comma, to: comma })
      : undefined;
  }

  /** The whole expression that holds these tokens, without leaving the brackets that they are in. */
  expressionAround({ from, to }: TokenRange): TokenRange {
    return { from: this.edge(from - 1, -1) + 1, to: this.edge(to, 1) };
  }

  /** The index of the first token, going this way, that is no longer part of the expression. */
  private edge(start: number, step: 1 | -1): number {
    let [at, depth] = [start, 0];
    for (; this.tokens[at] && Math.abs(at - start) < MOST_TOKENS; at += step) {
      const text = this.textAt(at);
      if (step < 0 && this.byValue.has(at + 1)) break;
      if (text === '(' || text === '[') depth += step;
      else if (text === ')' || text === ']') depth -= step;
      if (depth < 0 || text === ';' || (depth === 0 && SEPARATOR.test(text))) break;
    }
    return at;
  }

  /** Whether C++ gives this name its value in brackets, as in `buffer<uint64_t> seq(0x11...);`. */
  private isConstructed(at: number): boolean {
    if (!/^[({]$/.test(this.textAt(at + 1)) || !/^\d/.test(this.textAt(at + 2))) return false;
    const isDeclared = /^(>|auto|long|\w*64(_t)?)$/.test(this.textAt(at - 1));
    return isDeclared && this.textAt(this.edge(at + 2, 1) + 1) === ';';
  }

  private macroAt(at: number): CDefinition {
    const { tokens } = this;
    // A bracket opens a list of parameters only if it touches the name.
    const hasParameters = this.textAt(at + 1) === '(' && tokens[at + 1]!.start === tokens[at]!.end;
    let from = at + 1;
    while (hasParameters && !/^[);]?$/.test(this.textAt(from++)));
    const parameters = hasParameters
      ? this.textsOf({ from: at + 1, to: from }).filter(isName)
      : undefined;
    const value = { from, to: this.edge(from, 1) };
    return { at, value, parameters, isConstant: true, scopeEnd: tokens.length };
  }

  private assignmentAt(at: number): CDefinition {
    const value = { from: at + 2, to: this.edge(at + 2, 1) };
    const declaration = this.textsOf({ from: Math.max(0, at - 8), to: at })
      .join(' ')
      .replace(/.*[;{}()]/s, '');
    const isEnumerator = /^[{,]$/.test(this.textAt(at - 1)) && /^[,}]$/.test(this.textAt(value.to));
    const isConstant = isEnumerator || /\bconst(expr)?\b/.test(declaration);
    return { at, value, isConstant, scopeEnd: this.tokens.length };
  }
}

/** Leaves out comments, and ends each preprocessor line with a `;`, as if it were a statement. */
function tokensOf(source: string): CToken[] {
  const tokens: CToken[] = [];
  let isInDirective = false;
  for (const { 0: found, index: start } of source.matchAll(TOKEN)) {
    const end = start + found.length;
    if (found === '\n') {
      if (isInDirective) tokens.push({ text: ';', start, end });
      isInDirective = false;
    } else if (found[0] === '#') {
      isInDirective = true;
      tokens.push({ text: found.replace(/\s/g, ''), start, end });
    } else if (!/^(\/[/*]|\\)/.test(found)) {
      tokens.push({ text: found, start, end });
    }
  }
  return tokens;
}
