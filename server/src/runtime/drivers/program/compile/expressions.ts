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
import { peek } from '../../../deviceAccess';
import { NO_VALUE, type CompiledRoutine, type Operand } from '../interpreter';
import type { Emitter } from './emitter';
import { emitRecv } from './transfers';
import { emitNativeCall } from './nativeCalls';
import { nativeRoutineNamed } from '../../../libraries';

export function emitValue(out: Emitter, expression: Expression): void {
  const constant = out.program.evaluator.folded.get(expression);
  if (constant !== undefined) {
    out.emit((interpreter) => interpreter.push(constant));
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
      out.emit((interpreter) => {
        const index = interpreter.pop();
        interpreter.push(byteAt(interpreter.pop(), index));
      }, expression);
      break;
    case 'unary': {
      const operation = unaryOperation(expression.operator);
      emitValue(out, expression.operand);
      out.emit((interpreter) => interpreter.push(operation(interpreter.pop())), expression);
      break;
    }
    case 'binary':
      emitBinary(out, expression);
      break;
    // A literal is always among the constants above.
    case 'integer':
    case 'string':
    case 'hex':
    case 'broken':
      throw new Error('A program with errors cannot be compiled.');
    default:
      expression satisfies never;
  }
}

export function emitValues(out: Emitter, expressions: readonly Expression[]): void {
  for (const expression of expressions) emitValue(out, expression);
}

/** Like `emitValue`, but a constant needs no instruction, nor does a local that has a value. */
export function emitOperand(out: Emitter, expression: Expression): Operand {
  const constant = out.program.evaluator.folded.get(expression);
  if (constant !== undefined) return { constant, slot: undefined };
  const slot = expression.kind === 'name' ? slotOf(out, expression.name) : undefined;
  if (slot !== undefined && out.definedSlots.has(slot)) return { constant, slot };
  emitValue(out, expression);
  return { constant, slot: undefined };
}

export function emitOperands(out: Emitter, expressions: readonly Expression[]): Operand[] {
  return expressions.map((expression) => emitOperand(out, expression));
}

function emitJoined(out: Emitter, items: readonly Expression[], span: Span): void {
  const operands = emitOperands(out, items);
  out.emit((interpreter) => interpreter.pushNew(join(interpreter.takeAll(operands))), span);
}

export function slotOf(out: Emitter, name: Name): number {
  return (out.program.names.bindings.get(name) as Exclude<Local, { kind: 'label' }>).slot;
}

function emitVariable(out: Emitter, name: Name): void {
  const slot = slotOf(out, name);
  out.emit((interpreter) => {
    const value = interpreter.call.locals[slot];
    if (value === undefined) {
      throw new DiagnosticError(
        'undefined-name',
        `\`${name.text}\` has no value yet: no \`let\` for it has run.`,
      );
    }
    interpreter.push(value);
  }, name);
}

function emitBinary(out: Emitter, expression: Binary): void {
  const { operator, left, right } = expression;
  if (operator === '&&' || operator === '||') {
    emitValue(out, left);
    const { check } = operandConstraint(operator);
    const decisive = operator === '||';
    const after = out.newLabel();
    out.emit((interpreter) => {
      if ((check(interpreter.pop()) !== 0n) !== decisive) return;
      interpreter.push(truth(decisive));
      interpreter.call.next = after.at;
    }, left);
    emitValue(out, right);
    out.emit((interpreter) => interpreter.push(truth(check(interpreter.pop()) !== 0n)), right);
    out.bindLabel(after);
    return;
  }
  const operation = binaryOperation(operator);
  const leftOperand = emitOperand(out, left);
  const rightOperand = emitOperand(out, right);
  out.emit((interpreter) => {
    const second = interpreter.take(rightOperand);
    if (typeof second !== 'bigint') interpreter.chargeFor(second.length);
    interpreter.push(operation(interpreter.take(leftOperand), second));
  }, expression);
}

export function emitCall(out: Emitter, call: CallExpression, result: 'keep' | 'drop'): void {
  const builtIn = functionCalled(call, out.program.names);
  if (builtIn?.kind === 'file') {
    // Its value is constant, so this is a call that stands alone, and does nothing.
    out.emit(() => undefined);
    return;
  }
  if (builtIn?.kind === 'pure') {
    const args = emitOperands(out, call.args);
    out.emit((interpreter) => interpreter.pushNew(builtIn.apply(interpreter.takeAll(args))), call);
  } else if (builtIn?.name === 'recv') {
    emitRecv(out, emitOperand(out, call.args[0]!), call);
  } else {
    emitValues(out, call.args);
    if (builtIn) HOST_FUNCTIONS[builtIn.name](out, call);
    else emitRoutineCall(out, call, result);
  }
  if (result === 'drop') out.emit((interpreter) => interpreter.pop());
}

function emitRoutineCall(out: Emitter, call: CallExpression, result: 'keep' | 'drop'): void {
  const { names, sources } = out.program;
  const routine = names.bindings.get(call.name) as RoutineDefinition;
  const native = sources.libraries.has(routine.file) && nativeRoutineNamed(routine.name.text);
  // It is compiled at the first call, since it may be the routine that is being compiled now.
  let code: CompiledRoutine | undefined;
  if (native) emitNativeCall(out, native, call);
  else {
    out.emit((interpreter) => {
      code ??= interpreter.code.codeOf(routine);
      interpreter.enter(code, interpreter.popMany(call.args.length));
    }, call);
  }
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
  Record<Exclude<HostFunctionName, 'recv'>, (out: Emitter, call: CallExpression) => void>
> = {
  read: (out, call) =>
    out.emit(
      (interpreter) =>
        interpreter.push(valueOf(interpreter.read(REGISTER_OFFSET.check(interpreter.pop())))),
      call,
    ),
  getcfam: (out, call) =>
    out.emit(
      (interpreter) =>
        interpreter.push(BigInt(interpreter.host.getCfam(CFAM_ADDRESS.check(interpreter.pop())))),
      call,
    ),
  peek: (out, call) =>
    out.emit((interpreter) => {
      const length = LENGTH.check(interpreter.pop());
      const { host } = interpreter;
      interpreter.pushNew(peek(host, host.state.engine, ADDRESS.check(interpreter.pop()), length));
    }, call),
  mosi: (out, call) =>
    out.emit(
      (interpreter) => interpreter.pushNew(loggedBytes(interpreter.controller.bus.state.sent)),
      call,
    ),
  now: (out, call) =>
    out.emit(
      (interpreter) => interpreter.push(BigInt(Math.round(interpreter.host.system.timeNs))),
      call,
    ),
};
