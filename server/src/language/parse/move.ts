// Copies parsed lines to another offset. This runs on a whole file at each keystroke, and spelling
// each kind of node out is several times as fast as one function that copies any object.
import type { Span } from '../textFile';
import type { ParsedLine } from './parser';
import {
  isBlock,
  type CallExpression,
  type Expression,
  type Name,
  type Option,
  type Parameter,
  type Statement,
} from './syntax';

/** Their blocks are empty again, as the grammar leaves them. */
export function movedLines(lines: readonly ParsedLine[], by: number): ParsedLine[] {
  return lines.map((line) => {
    const { start, end, label, statement, comment, tokenError, inSequence } = line;
    // Only blocks change after parsing, so any other line can be shared.
    if (by === 0 && !(statement && isBlock(statement))) return line;
    return {
      start: start + by,
      end: end + by,
      label: label && word(label, by),
      statement: statement && movedStatement(statement, by),
      comment: comment && word(comment, by),
      tokenError: tokenError && leaf(tokenError, by),
      inSequence,
    };
  });
}

function movedStatement(node: Statement, by: number): Statement {
  const start = node.start + by;
  const end = node.end + by;
  switch (node.kind) {
    case 'broken':
      return { kind: node.kind, start, end, words: node.words.map((one) => word(one, by)) };
    case 'label':
      return { kind: node.kind, start, end, name: word(node.name, by) };
    case 'invoke':
      return { kind: node.kind, start, end, call: value(node.call, by) as CallExpression };
    case 'assign':
      return {
        kind: node.kind,
        start,
        end,
        name: word(node.name, by),
        sign: word(node.sign, by),
        value: value(node.value, by),
      };
  }
  const keyword = word(node.keyword, by);
  switch (node.kind) {
    case 'constant':
    case 'let':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        name: word(node.name, by),
        value: value(node.value, by),
      };
    case 'include': {
      const { source } = node;
      const moved =
        source.kind === 'library'
          ? { ...leaf(source, by), name: word(source.name, by) }
          : leaf(source, by);
      return { kind: node.kind, start, end, keyword, source: moved };
    }
    case 'directive':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        choice: node.choice && word(node.choice, by),
        value: optional(node.value, by),
        options: pairs(node.options, by),
      };
    case 'sequence':
    case 'routine':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        name: word(node.name, by),
        parameters: pairs(node.parameters, by),
        body: [],
      };
    case 'test':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        title: leaf(node.title, by),
        expects: node.expects.map((one) => word(one, by)),
        parameters: [],
        body: [],
      };
    case 'opcode':
      return { kind: node.kind, start, end, keyword, operand: optional(node.operand, by) };
    case 'if':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        chained: node.chained && word(node.chained, by),
        condition: value(node.condition, by),
        body: [],
        otherwise: [],
      };
    case 'while':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        condition: value(node.condition, by),
        body: [],
      };
    case 'repeat':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        count: value(node.count, by),
        counter: node.counter && word(node.counter, by),
        body: [],
      };
    case 'return':
      return { kind: node.kind, start, end, keyword, value: optional(node.value, by) };
    case 'load':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        name: word(node.name, by),
        args: values(node.args, by),
      };
    case 'wait':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        condition: word(node.condition, by),
        index: optional(node.index, by),
      };
    case 'delay':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        amount: value(node.amount, by),
        unit: leaf(node.unit, by),
      };
    case 'expect':
      return {
        kind: node.kind,
        start,
        end,
        keyword,
        condition: value(node.condition, by),
        why: node.why && leaf(node.why, by),
      };
    case 'send':
    case 'print':
    case 'pace':
    case 'reset':
    case 'engine':
    case 'reply':
    case 'write':
    case 'poke':
    case 'putcfam':
      return { kind: node.kind, start, end, keyword, args: values(node.args, by) };
    case 'else':
    case 'end':
    case 'break':
    case 'continue':
      return { kind: node.kind, start, end, keyword };
  }
}

function value(node: Expression, by: number): Expression {
  const start = node.start + by;
  const end = node.end + by;
  switch (node.kind) {
    case 'integer':
      return { kind: node.kind, start, end, value: node.value };
    case 'string':
    case 'hex':
      return { kind: node.kind, start, end, bytes: node.bytes };
    case 'list':
      return { kind: node.kind, start, end, items: values(node.items, by) };
    case 'name':
      return { kind: node.kind, start, end, name: word(node.name, by) };
    case 'call':
      return {
        kind: node.kind,
        start,
        end,
        name: word(node.name, by),
        args: values(node.args, by),
      };
    case 'index':
      return {
        kind: node.kind,
        start,
        end,
        target: value(node.target, by),
        index: value(node.index, by),
      };
    case 'unary':
      return {
        kind: node.kind,
        start,
        end,
        operator: node.operator,
        operand: value(node.operand, by),
      };
    case 'binary':
      return {
        kind: node.kind,
        start,
        end,
        operator: node.operator,
        left: value(node.left, by),
        right: value(node.right, by),
      };
    case 'group':
      return { kind: node.kind, start, end, inner: value(node.inner, by) };
    case 'broken':
      return { kind: node.kind, start, end, words: node.words.map((one) => word(one, by)) };
  }
}

function optional(node: Expression | undefined, by: number): Expression | undefined {
  return node && value(node, by);
}

function values(nodes: readonly Expression[], by: number): Expression[] {
  return nodes.map((node) => value(node, by));
}

function pairs<T extends Option | Parameter>(nodes: readonly T[], by: number): T[] {
  return nodes.map(
    ({ kind, start, end, name, value: given }) =>
      ({
        kind,
        start: start + by,
        end: end + by,
        name: word(name, by),
        value: optional(given, by),
      }) as T,
  );
}

function word({ start, end, text }: Name, by: number): Name {
  return { start: start + by, end: end + by, text };
}

/** For a node with no other node inside it. */
function leaf<T extends Span>(node: T, by: number): T {
  return { ...node, start: node.start + by, end: node.end + by };
}
