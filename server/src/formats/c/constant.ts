// The value of an expression in C source, as far as the source tells it.
import { evaluateCExpression } from '../cExpression';
import { FormatError } from '../formatError';
import { isName, type CDefinition, type CSource, type TokenRange } from './source';

export interface CConstant {
  /** The bits that are known. */
  readonly value: bigint;
  /** Whether the code adds more bits, in the same expression or later. */
  readonly isPartial: boolean;
  /** How far each unknown part is shifted left, for those whose shift is a constant. */
  readonly shifts: readonly number[];
}

/** These bounds end the expansion of macros that are recursive, or that double at each level. */
const MOST_DEPTH = 16;
const MOST_TOKENS = 1000;

const JOINING = /^[|+^]=?$/;
const WRITING = /write|put|xfer|transfer/i;

const UNKNOWN: CConstant = { value: 0n, isPartial: true, shifts: [] };

export function constantIn(source: CSource, range: TokenRange): CConstant {
  const tokens = expanded(source, source.textsOf(range), range.from, []);
  const constant = tokens ? partlyEvaluated(tokens) : UNKNOWN;
  const definition = source.definedAs(range);
  return definition && isAddedTo(source, definition) ? { ...constant, isPartial: true } : constant;
}

/** Replaces each macro and constant with its value. Gives `undefined` if that grows too large. */
function expanded(
  source: CSource,
  tokens: readonly string[],
  at: number,
  outer: readonly string[],
): string[] | undefined {
  if (outer.length > MOST_DEPTH || tokens.length > MOST_TOKENS) return undefined;
  const result: string[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const name = tokens[index]!;
    const definition = isName(name) && !outer.includes(name) && source.definitionOf(name, at);
    if (
      !definition ||
      !definition.isConstant ||
      (definition.parameters && tokens[index + 1] !== '(')
    ) {
      result.push(name);
      continue;
    }
    let body = source.textsOf(definition.value);
    const { parameters } = definition;
    if (parameters) {
      const close = closingBracket(tokens, index + 1);
      const args = splitAt(tokens.slice(index + 2, close), [',']);
      body = body.flatMap((token) => args[parameters.indexOf(token)] ?? token);
      index = close;
    }
    const inner = expanded(source, body, at, [...outer, name]);
    if (!inner || result.length + inner.length > MOST_TOKENS) return undefined;
    // A macro is replaced as text, but a constant is one value.
    result.push(...(source.textAt(definition.at - 1) === '#define' ? inner : ['(', ...inner, ')']));
  }
  return result;
}

/** Drivers build a register by joining parts with `|` or `+`, so each part is tried by itself. */
function partlyEvaluated(tokens: readonly string[]): CConstant {
  const value = evaluated(tokens);
  if (value !== undefined) return { value, isPartial: false, shifts: [] };
  if (tokens[0] === '(' && closingBracket(tokens, 0) === tokens.length - 1) {
    return partlyEvaluated(tokens.slice(1, -1));
  }
  const joined = splitAt(tokens, ['|']);
  const isSum = splitAt(tokens, ['^', '&', '<<', '>>']).length === 1;
  const parts = joined.length === 1 && isSum ? splitAt(tokens, ['+']) : joined;
  if (parts.length === 1) {
    const [, shift, ...more] = splitAt(tokens, ['<<']);
    const count = shift && more.length === 0 ? evaluated(shift) : undefined;
    return count === undefined ? UNKNOWN : { ...UNKNOWN, shifts: [Number(count)] };
  }
  const constants = parts.map(partlyEvaluated);
  const values = constants.map((part) => part.value);
  return {
    value: BigInt.asUintN(
      64,
      values.reduce((a, b) => (parts === joined ? a | b : a + b)),
    ),
    isPartial: true,
    shifts: constants.flatMap((part) => part.shifts),
  };
}

function evaluated(tokens: readonly string[]): bigint | undefined {
  const text = tokens.join(' ').replace(/static_cast < (\w+) >/g, '($1)');
  try {
    return evaluateCExpression(text);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** Whether code joins more bits to this name's value, as in `seq |= ...` or `BASE | length`. */
function isAddedTo(source: CSource, { at, value, scopeEnd, isConstant }: CDefinition): boolean {
  const name = source.textAt(at);
  for (let index = value.to; index < scopeEnd; index++) {
    if (source.textAt(index) !== name) continue;
    const [before, after, next] = [-1, 1, 2].map((step) => source.textAt(index + step));
    if (JOINING.test(after!) || JOINING.test(before!)) return true;
    // A function that is given the address may do anything to it, unless it is a plain write.
    if (before === '&' && isArgumentOfBuilder(source, index - 1)) return true;
    // The buffers of IBM's firmware have methods such as `insertFromRight` and `setBit`.
    if (after === '.' && /^(insert|set)/.test(next!)) return true;
    if (after !== '=' || isConstant) continue;
    // The variable is given a new value, which may build on the old: `seq = SETFIELD(N, seq, 4)`.
    return source
      .textsOf(source.definedAs({ from: index + 2, to: index + 2 })!.value)
      .includes(name);
  }
  return false;
}

function isArgumentOfBuilder(source: CSource, at: number): boolean {
  let argument = { from: at, to: at };
  for (let before; (before = source.itemBefore(argument));) argument = before;
  const isCall = source.textAt(argument.from - 1) === '(';
  return isCall && !WRITING.test(source.textAt(argument.from - 2));
}

function closingBracket(tokens: readonly string[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index] === '(') depth++;
    else if (tokens[index] === ')' && --depth === 0) return index;
  }
  return tokens.length;
}

/** Splits at these signs, where they are outside all brackets. */
function splitAt(tokens: readonly string[], signs: readonly string[]): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (token === '(' || token === '[') depth++;
    else if (token === ')' || token === ']') depth--;
    if (depth === 0 && signs.includes(token)) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}
