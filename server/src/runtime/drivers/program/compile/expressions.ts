// Each expression's instructions leave its value on the stack.
import { valueOf } from '../../../../hardware/word';
import {
  ADDRESS,
  CFAM_ADDRESS,
  LENGTH,
  REGISTER_OFFSET,
} from '../../../../language/semantics/constraints';
import { DiagnosticError } from '../../../../language/diagnostic';
import { functionCalled, type HostFunctionName } from '../../../../language/semantics/functions';
import type { Local, RoutineDefinition } from '../../../../language/semantics/names';
import {
  binaryOperation,
  byteAt,
  operandConstraint,
  truth,
  unaryOperation,
} from '../../../../language/semantics/operators';
import type { Binary, CallExpression, Expression, Name } from '../../../../language/parse/syntax';
import type { Span } from '../../../../language/textFile';
import { join } from '../../../../language/semantics/values';
import { loggedBytes } from '../../../../simulator/byteLog';
import type { CompiledRoutine } from '../../../code';
import { peek } from '../deviceAccess';
import { NO_VALUE } from '../interpreter';
import type { Emitter } from './emitter';
import { codeOf } from './statements';
import { emitRecv } from './transfers';

export function emitValue(out: Emitter, expression: Expression): void {
  const constant = out.program.evaluator.folded.get(expression);
  if (constant !== undefined) {
    out.emit((host) => host.push(constant));
    return;
  }
  switch (expression.kind) {
    case 'name':
      emitVariable(out, expression.name);
      break;
    case 'group':
      emitValue(out, expression.inner);
      break;
    case 'list':
      emitJoined(out, expression.items, expression);
      break;
    case 'call':
      emitCall(out, expression, 'keep');
      break;
    case 'index':
      emitValues(out, [expression.target, expression.index]);
      out.emit((host) => {
        const index = host.pop();
        host.push(byteAt(host.pop(), index));
      }, expression);
      break;
    case 'unary': {
      const operation = unaryOperation(expression.operator);
      emitValue(out, expression.operand);
      out.emit((host) => host.push(operation(host.pop())), expression);
      break;
    }
    case 'binary':
      emitBinary(out, expression);
      break;
    default:
      throw new Error('A program with errors cannot be compiled.');
  }
}

export function emitValues(out: Emitter, expressions: readonly Expression[]): void {
  for (const expression of expressions) emitValue(out, expression);
}

export function emitJoined(out: Emitter, items: readonly Expression[], span?: Span): void {
  emitValues(out, items);
  out.emit((host) => host.pushNew(join(host.popMany(items.length))), span);
}

export function slotOf(out: Emitter, name: Name): number {
  return (out.program.names.bindings.get(name) as Exclude<Local, { kind: 'label' }>).slot;
}

function emitVariable(out: Emitter, name: Name): void {
  const slot = slotOf(out, name);
  out.emit((host) => {
    const value = host.call.locals[slot];
    if (value === undefined) {
      throw new DiagnosticError(
        'undefined-name',
        `\`${name.text}\` has no value yet: no \`let\` for it has run.`,
      );
    }
    host.push(value);
  }, name);
}

function emitBinary(out: Emitter, expression: Binary): void {
  const { operator, left, right } = expression;
  emitValue(out, left);
  if (operator === '&&' || operator === '||') {
    const { check: take } = operandConstraint(operator);
    const decisive = operator === '||';
    const after = out.newLabel();
    out.emit((host) => {
      if ((take(host.pop()) !== 0n) !== decisive) return;
      host.push(truth(decisive));
      host.call.next = after.at;
    }, left);
    emitValue(out, right);
    out.emit((host) => host.push(truth(take(host.pop()) !== 0n)), right);
    out.bindLabel(after);
    return;
  }
  const operation = binaryOperation(operator);
  // Most right sides are constant, and need no instruction of their own.
  const constant = out.program.evaluator.folded.get(right);
  if (constant === undefined) emitValue(out, right);
  out.emit((host) => {
    const second = constant ?? host.pop();
    if (typeof second !== 'bigint') host.chargeFor(second);
    host.push(operation(host.pop(), second));
  }, expression);
}

export function emitCall(out: Emitter, call: CallExpression, result: 'keep' | 'drop'): void {
  const builtIn = functionCalled(call, out.program.names);
  const count = call.args.length;
  if (builtIn?.kind === 'file') {
    // Its value is constant, so this is a call that stands alone, and does nothing.
    out.emit(() => undefined);
    return;
  }
  emitValues(out, call.args);
  if (!builtIn) emitRoutineCall(out, call, result);
  else if (builtIn.kind === 'host') HOST_FUNCTIONS[builtIn.name](out, call);
  else out.emit((host) => host.pushNew(builtIn.apply(host.popMany(count))), call);
  if (result === 'drop') out.emit((host) => host.pop());
}

function emitRoutineCall(out: Emitter, call: CallExpression, result: 'keep' | 'drop'): void {
  const { file, node } = out.program.names.bindings.get(call.name) as RoutineDefinition;
  // Compiled at the first call, since it may be the routine that is being compiled now.
  let code: CompiledRoutine | undefined;
  out.emit((host) => {
    code ??= codeOf(out.program, file, node);
    host.enter(code, host.popMany(call.args.length));
  }, call);
  if (result === 'drop') return;
  out.emit(({ state }) => {
    if (state.stack.at(-1) !== NO_VALUE) return;
    throw new DiagnosticError(
      'wrong-type',
      `\`${call.name.text}\` ended without \`return VALUE\`, so there is no value to use.`,
    );
  }, call);
}

const HOST_FUNCTIONS: Readonly<
  Record<HostFunctionName, (out: Emitter, call: CallExpression) => void>
> = {
  recv: emitRecv,
  read: (out, call) =>
    out.emit((host) => host.push(valueOf(host.read(REGISTER_OFFSET.check(host.pop())))), call),
  getcfam: (out, call) =>
    out.emit((host) => host.push(BigInt(host.getCfam(CFAM_ADDRESS.check(host.pop())))), call),
  peek: (out, call) =>
    out.emit((host) => {
      const length = LENGTH.check(host.pop());
      host.pushNew(peek(host, ADDRESS.check(host.pop()), length));
    }, call),
  mosi: (out, call) =>
    out.emit((host) => host.pushNew(loggedBytes(host.controller.bus.state.sent)), call),
  now: (out, call) =>
    out.emit((host) => host.push(BigInt(Math.round(host.machine.state.system.timeNs))), call),
};
