// The syntax tree, as grammar/spiseq.peggy builds it.
import type { NS_PER_UNIT } from '../../hardware/notation';
import type { Span } from '../textFile';

export interface Name extends Span {
  readonly text: string;
}

type Node<Kind extends string, Fields> = Span & { readonly kind: Kind } & Readonly<Fields>;

// prettier-ignore
export type BinaryOperator =
  | '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|'
  | '==' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||';

export type UnaryOperator = '~' | '!';

/** Text that could not be parsed. Its words are kept, since they may be uses of names. */
export type Broken = Node<'broken', { words: readonly Name[] }>;
export type StringLiteral = Node<'string', { bytes: Uint8Array }>;
export type CallExpression = Node<'call', { name: Name; args: readonly Expression[] }>;
export type Binary = Node<
  'binary',
  { operator: BinaryOperator; left: Expression; right: Expression }
>;

export type Expression =
  | Node<'integer', { value: bigint }>
  | StringLiteral
  | Node<'hex', { bytes: Uint8Array }>
  | Node<'list', { items: readonly Expression[] }>
  | Node<'name', { name: Name }>
  | CallExpression
  | Node<'index', { target: Expression; index: Expression }>
  | Node<'unary', { operator: UnaryOperator; operand: Expression }>
  | Binary
  | Node<'group', { inner: Expression }>
  | Broken;

/** A statement spans its own line only, even if it opens a block. `keyword.text` is lower case. */
type Keyworded<Kind extends string, Fields = unknown> = Node<Kind, { keyword: Name } & Fields>;

/** The grammar parses single lines and leaves these empty. blocks.ts fills them in. */
interface Body {
  readonly body: Statement[];
  /** Its `end`, if it has one. */
  close?: Span;
  /** Where the block stops: after its `end`, or else after its last statement. */
  extent?: number;
}

export type Option = Node<'option', { name: Name; value?: Expression }>;
export type Parameter = Node<'parameter', { name: Name; value?: Expression }>;

interface Header {
  parameters: readonly Parameter[];
  /** The line is broken, so the parameters are a guess. */
  guessed?: boolean;
}

export type Constant = Keyworded<'constant', { name: Name; value: Expression }>;
export type Include = Keyworded<
  'include',
  { source: StringLiteral | Node<'library', { name: Name }> | Broken }
>;
export type Directive = Keyworded<
  'directive',
  { choice?: Name; value?: Expression; options: readonly Option[] }
>;
export type Sequence = Keyworded<'sequence', Header & { name: Name }> & Body;
export type Routine = Keyworded<'routine', Header & { name: Name }> & Body;
export type Test = Keyworded<
  'test',
  Header & {
    title: StringLiteral | Broken;
    /** The diagnostic codes that the test must cause. */
    expects: readonly Name[];
  }
> &
  Body;

/** A line that fills one slot: an opcode or a `.byte`. */
export type OpcodeLine = Keyworded<'opcode', { operand?: Expression }>;
export type Label = Node<'label', { name: Name }>;

/**
 * An `else if` is the only statement in the `otherwise` of the `if` before it, and shares its `end`.
 * Its `keyword` is the `else`, and `chained` is the word `if`.
 */
export type If = Keyworded<
  'if',
  { condition: Expression; otherwise: Statement[]; chained?: Name }
> &
  Body & { else?: Span };
/** The sign is `=`, one such as `+=`, or else `++` or `--`, whose value is 1. */
export type Assignment = Node<'assign', { name: Name; sign: Name; value: Expression }>;
export type While = Keyworded<'while', { condition: Expression }> & Body;
export type Repeat = Keyworded<'repeat', { count: Expression; counter?: Name }> & Body;
export type Load = Keyworded<'load', { name: Name; args: readonly Expression[] }>;
export type WaitStatement = Keyworded<'wait', { condition: Name; index?: Expression }>;
export type Expect = Keyworded<'expect', { condition: Expression; why?: StringLiteral | Broken }>;
export type DelayStatement = Keyworded<
  'delay',
  { amount: Expression; unit: Span & { text: keyof typeof NS_PER_UNIT } }
>;

/** The statements that are a keyword and a list of values. */
export type Action = Keyworded<
  'send' | 'print' | 'pace' | 'reset' | 'engine' | 'reply' | 'write' | 'poke' | 'putcfam',
  { args: readonly Expression[] }
>;

export type Statement =
  | Constant
  | Include
  | Directive
  | Sequence
  | Routine
  | Test
  | OpcodeLine
  | Label
  | Keyworded<'let', { name: Name; value: Expression }>
  | Assignment
  | If
  | Keyworded<'else'>
  | While
  | Repeat
  | Keyworded<'break' | 'continue'>
  | Keyworded<'end'>
  | Keyworded<'return', { value?: Expression }>
  | Load
  | WaitStatement
  | DelayStatement
  | Expect
  | Action
  | Node<'invoke', { call: CallExpression }>
  | Broken;

export type KeywordStatement = Extract<Statement, { keyword: Name }>;

/** A block that has local names. */
export type Scope = Sequence | Routine | Test;
export type Block = Scope | If | While | Repeat;

export interface Line extends Span {
  readonly label?: Name;
  readonly statement?: Statement;
  /** With its `;` or `//`. */
  readonly comment?: Name;
}

export function isScope(statement: Statement): statement is Scope {
  return statement.kind === 'sequence' || statement.kind === 'routine' || statement.kind === 'test';
}

export function isBlock(statement: Statement): statement is Block {
  return 'body' in statement;
}

/** The span of a statement, including its body and `end` if it is a block. */
export function extentOf(statement: Statement): Span {
  const end = (isBlock(statement) ? statement.extent : undefined) ?? statement.end;
  return { start: statement.start, end };
}

export function isElseIf(statement: Statement | undefined): statement is If & { chained: Name } {
  return statement?.kind === 'if' && statement.chained !== undefined;
}

/** The value that an assignment stores. For `n += 2` that is `n + 2`. */
export function assignedValue({ start, end, name, sign, value }: Assignment): Expression {
  if (sign.text === '=') return value;
  const operator = sign.text.slice(0, -1) as BinaryOperator;
  const left: Expression = { kind: 'name', start: name.start, end: name.end, name };
  return { kind: 'binary', start, end, operator, left, right: value };
}

export function contains(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

const utf8 = new TextDecoder();

export function textOf(literal: StringLiteral | Broken): string {
  return literal.kind === 'string' ? utf8.decode(literal.bytes) : '';
}
