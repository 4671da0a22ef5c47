// What the operators do, for the checker's constants and the running program alike.
import { counted } from '../../hardware/notation';
import { DiagnosticError } from '../diagnostic';
import type { BinaryOperator, UnaryOperator } from '../parse/syntax';
import {
  bytes,
  firstDifference,
  integer,
  mention,
  wrongType,
  type Constraint,
  type Value,
} from './values';

/** The operators that always evaluate both sides. Callers handle `&&` and `||` themselves. */
export type StrictOperator = Exclude<BinaryOperator, '&&' | '||'>;

export const COMPARISONS: readonly BinaryOperator[] = ['==', '!=', '<', '<=', '>', '>='];
export const INDEXED = bytes('What `[...]` indexes');
export const INDEX = integer('An index');

const operandConstraints: Partial<Record<BinaryOperator | UnaryOperator, Constraint<bigint>>> = {};

export function operandConstraint(operator: BinaryOperator | UnaryOperator): Constraint<bigint> {
  return (operandConstraints[operator] ??= integer(`An operand of \`${operator}\``));
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}

export function mixedComparison(): DiagnosticError {
  return new DiagnosticError(
    'wrong-type',
    'This compares bytes with an integer. Convert one side: `int(b)` or `b[0]` gives an integer, and `[n]` gives a byte.',
  );
}

function equal(a: Value, b: Value): boolean {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a === b;
  if (typeof a === 'bigint' || typeof b === 'bigint') throw mixedComparison();
  return firstDifference(a, b) < 0;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new DiagnosticError('out-of-range', 'This divides by zero.');
  return value;
}

const ARITHMETIC: Readonly<
  Record<Exclude<StrictOperator, '==' | '!='>, (a: bigint, b: bigint) => bigint>
> = {
  '*': (a, b) => BigInt.asUintN(64, a * b),
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '+': (a, b) => BigInt.asUintN(64, a + b),
  '-': (a, b) => BigInt.asUintN(64, a - b),
  '<<': (a, b) => (b < 64n ? BigInt.asUintN(64, a << b) : 0n),
  '>>': (a, b) => (b < 64n ? a >> b : 0n),
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
  '<': (a, b) => truth(a < b),
  '<=': (a, b) => truth(a <= b),
  '>': (a, b) => truth(a > b),
  '>=': (a, b) => truth(a >= b),
};

export function binaryOperation(operator: StrictOperator): (a: Value, b: Value) => bigint {
  if (operator === '==') return (a, b) => truth(equal(a, b));
  if (operator === '!=') return (a, b) => truth(!equal(a, b));
  const apply = ARITHMETIC[operator];
  return (a, b) => {
    if (typeof a === 'bigint' && typeof b === 'bigint') return apply(a, b);
    throw wrongType(operandConstraint(operator));
  };
}

export function unaryOperation(operator: UnaryOperator): (a: Value) => bigint {
  const { check: take } = operandConstraint(operator);
  return operator === '~' ? (a) => BigInt.asUintN(64, ~take(a)) : (a) => truth(take(a) === 0n);
}

/** `b[i]` */
export function byteAt(target: Value, index: Value): bigint {
  const all = INDEXED.check(target);
  const byte = all[Number(INDEX.check(index))];
  if (byte !== undefined) return BigInt(byte);
  const size = counted(all.length, 'byte');
  throw new DiagnosticError(
    'out-of-range',
    `Index ${mention(index)} is past the end of ${size}. Indices count from 0.`,
  );
}
