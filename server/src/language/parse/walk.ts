// Traversals of the syntax tree.
import { isBlock, type Expression, type Statement } from './syntax';

/** The statements and all those nested in them, in source order. */
export function flatten(statements: readonly Statement[], into: Statement[] = []): Statement[] {
  for (const statement of statements) {
    into.push(statement);
    if (isBlock(statement)) flatten(statement.body, into);
    if (statement.kind === 'if') flatten(statement.otherwise, into);
  }
  return into;
}

/** The expressions on a statement's own line. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case 'constant':
    case 'let':
    case 'assign':
    case 'return':
      return present(statement.value);
    case 'directive':
      return present(statement.value).concat(valuesOf(statement.options));
    case 'sequence':
      return valuesOf(statement.parameters);
    case 'opcode':
      return present(statement.operand);
    case 'if':
    case 'while':
    case 'expect':
      return [statement.condition];
    case 'repeat':
      return [statement.count];
    case 'wait':
      return present(statement.index);
    case 'delay':
      return [statement.amount];
    case 'invoke':
      return [statement.call];
    case 'broken':
      return [statement];
    case 'load':
    case 'send':
    case 'print':
    case 'pace':
    case 'reset':
    case 'engine':
    case 'reply':
    case 'write':
    case 'poke':
    case 'putcfam':
      return statement.args;
    case 'include':
    case 'routine':
    case 'test':
    case 'label':
    case 'else':
    case 'break':
    case 'continue':
    case 'end':
      return [];
  }
}

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'list':
      return expression.items;
    case 'call':
      return expression.args;
    case 'index':
      return [expression.target, expression.index];
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'group':
      return [expression.inner];
    case 'integer':
    case 'string':
    case 'hex':
    case 'name':
    case 'broken':
      return [];
  }
}

export function ungrouped(expression: Expression): Expression {
  return expression.kind === 'group' ? ungrouped(expression.inner) : expression;
}

function valuesOf(pairs: readonly { value?: Expression }[]): Expression[] {
  return pairs.map(({ value }) => value).filter((value) => value !== undefined);
}

function present(expression: Expression | undefined): Expression[] {
  return expression ? [expression] : [];
}
