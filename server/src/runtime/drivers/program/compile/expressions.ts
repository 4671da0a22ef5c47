// Compiles an expression to an operand. Arithmetic becomes a tree of closures, which runs in one go.
// Only a part that reaches the board, calls a routine or makes bytes gets instructions, which leave
// its value on the stack.
import { valueOf, WORD_BYTES } from '../../../../hardware/word';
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
import { join, type Value } from '../../../../language/semantics/values';
import { operandsOf } from '../../../../language/parse/walk';
import { loggedBytes } from '../../../../simulator/byteLog';
import { peek } from '../../../deviceAccess';
import {
  NO_VALUE,
  ON_STACK,
  type CompiledRoutine,
  type Interpreter,
  type Operand,
} from '../interpreter';
import type { Emitter } from './emitter';
import { emitRecv, emitRecvInteger } from './transfers';
import { emitNativeCall } from './nativeCalls';
import { nativeRoutineNamed } from '../../../libraries';

/** The instruction that takes the operand must come next. */
export function emitOperand(out: Emitter, expression: Expression): Operand {
  const constant = out.program.evaluator.folded.get(expression);
  if (constant !== undefined) return { ...ON_STACK, constant };
  switch (expression.kind) {
    case 'name':
      return variable(out, expression.name);
    case 'group':
      return emitOperand(out, expression.inner);
    case 'list': {
      const items = emitOperands(out, expression.items);
      out.emit((interpreter) => interpreter.pushNew(join(interpreter.takeAll(items))), expression);
      return ON_STACK;
    }
    case 'call':
      return emitCall(out, expression, 'keep');
    case 'index':
      return emitPair(out, expression, byteAt);
    case 'unary': {
      const operation = unaryOperation(expression.operator);
      const operand = emitOperand(out, expression.operand);
      return computed(expression, (interpreter) => operation(interpreter.take(operand)));
    }
    case 'binary': {
      const { operator } = expression;
      if (operator === '&&' || operator === '||') return emitShortCircuit(out, expression);
      return emitPair(out, expression, binaryOperation(operator));
    }
    // A literal is always among the constants above.
    case 'integer':
    case 'string':
    case 'hex':
    case 'broken':
      throw new Error('A program with errors cannot be compiled.');
  }
}

/** What stands before an expression with instructions is worked out first, to keep the order. */
export function emitOperands(out: Emitter, expressions: readonly Expression[]): Operand[] {
  const last = expressions.findLastIndex((one, index) => index > 0 && needsInstructions(out, one));
  return expressions.map((expression, index) => {
    const operand = emitOperand(out, expression);
    return index < last && operand.compute ? emitPush(out, operand) : operand;
  });
}

export function emitPush(out: Emitter, operand: Operand): Operand {
  if (operand !== ON_STACK) out.emit((interpreter) => interpreter.push(interpreter.take(operand)));
  return ON_STACK;
}

export function slotOf(out: Emitter, name: Name): number {
  return (out.program.names.bindings.get(name) as Exclude<Local, { kind: 'label' }>).slot;
}

/** The expression, if it is a call of this built-in function. */
export function callNamed(
  out: Emitter,
  expression: Expression,
  name: string,
): CallExpression | undefined {
  if (expression.kind !== 'call') return undefined;
  return functionCalled(expression, out.program.names)?.name === name ? expression : undefined;
}

/** The expression's value, if that is a constant from 1 to the bytes of a word. */
export function shortLength(out: Emitter, expression: Expression): number | undefined {
  const length = out.program.evaluator.folded.get(expression);
  const isShort = typeof length === 'bigint' && length > 0 && length <= WORD_BYTES;
  return isShort ? Number(length) : undefined;
}

export function computed(span: Span, compute: Operand['compute']): Operand {
  return { ...ON_STACK, compute, span };
}

export function needsInstructions(out: Emitter, expression: Expression): boolean {
  if (expression.kind === 'name' || out.program.evaluator.folded.has(expression)) return false;
  const needs =
    out.needsInstructions.get(expression) ??
    (isInstruction(out, expression) ||
      operandsOf(expression).some((operand) => needsInstructions(out, operand)));
  out.needsInstructions.set(expression, needs);
  return needs;
}

/** New bytes may be many. They go to the stack, where they count towards what the run holds. */
function isInstruction(out: Emitter, expression: Expression): boolean {
  if (expression.kind === 'binary') return ['&&', '||'].includes(expression.operator);
  if (expression.kind !== 'call') return expression.kind === 'list';
  const builtIn = functionCalled(expression, out.program.names);
  return builtIn?.kind !== 'pure' || builtIn.returns === 'bytes';
}

function variable(out: Emitter, name: Name): Operand {
  const slot = slotOf(out, name);
  if (out.definedSlots.has(slot)) return { ...ON_STACK, slot };
  return computed(name, ({ call }) => {
    const value = call.locals[slot];
    if (value !== undefined) return value;
    const message = `\`${name.text}\` has no value yet: no \`let\` for it has run.`;
    throw new DiagnosticError('undefined-name', message);
  });
}

function emitPair(
  out: Emitter,
  expression: Expression,
  operation: (first: Value, second: Value) => Value,
): Operand {
  const [left, right] = emitOperands(out, operandsOf(expression)) as [Operand, Operand];
  return computed(expression, (interpreter) => {
    const early = left === ON_STACK ? undefined : interpreter.take(left);
    const second = interpreter.take(right);
    if (typeof second !== 'bigint') interpreter.chargeFor(second.length);
    return operation(early ?? interpreter.pop(), second);
  });
}

function emitShortCircuit(out: Emitter, { operator, left, right }: Binary): Operand {
  const { check } = operandConstraint(operator);
  const decisive = operator === '||';
  const after = out.newLabel();
  const first = emitOperand(out, left);
  out.emit((interpreter) => {
    if ((check(interpreter.take(first)) !== 0n) !== decisive) return;
    interpreter.push(truth(decisive));
    interpreter.call.next = after.at;
  }, left);
  const second = emitOperand(out, right);
  out.emit((interpreter) => interpreter.push(truth(check(interpreter.take(second)) !== 0n)), right);
  out.bindLabel(after);
  return ON_STACK;
}

/** A call that stands alone has its result dropped, and so need not have one. */
export function emitCall(out: Emitter, call: CallExpression, result: 'keep' | 'drop'): Operand {
  const builtIn = functionCalled(call, out.program.names);
  // Its value is constant, so this is a call that stands alone, and does nothing.
  if (builtIn?.kind === 'file') return { ...ON_STACK, constant: NO_VALUE };
  const recv = builtIn?.name === 'int' ? callNamed(out, call.args[0]!, 'recv') : undefined;
  const length = recv && shortLength(out, recv.args[0]!);
  if (length) {
    emitRecvInteger(out, length, recv);
    return ON_STACK;
  }
  const args = emitOperands(out, call.args);
  if (builtIn?.kind === 'pure') {
    const compute = (interpreter: Interpreter): Value => builtIn.apply(interpreter.takeAll(args));
    if (!isInstruction(out, call)) return computed(call, compute);
    out.emit((interpreter) => interpreter.pushNew(compute(interpreter)), call);
  } else if (builtIn?.name === 'recv') {
    emitRecv(out, args[0]!, call);
  } else if (builtIn) {
    const apply = HOST_FUNCTIONS[builtIn.name];
    out.emit(
      (interpreter) => interpreter.pushNew(apply(interpreter, interpreter.takeAll(args))),
      call,
    );
  } else {
    emitRoutineCall(out, call, args);
    if (result === 'keep') emitResultCheck(out, call);
  }
  return ON_STACK;
}

function emitRoutineCall(out: Emitter, call: CallExpression, args: readonly Operand[]): void {
  const { names, sources } = out.program;
  const routine = names.bindings.get(call.name) as RoutineDefinition;
  const native = sources.libraries.has(routine.file) && nativeRoutineNamed(routine.name.text);
  if (native) return emitNativeCall(out, native, args, call);
  // It is compiled at the first call, since it may be the routine that is being compiled now.
  let code: CompiledRoutine | undefined;
  out.emit((interpreter) => {
    code ??= interpreter.code.codeOf(routine);
    interpreter.enter(code, interpreter.takeAll(args));
  }, call);
}

function emitResultCheck(out: Emitter, call: CallExpression): void {
  out.emit(({ state }) => {
    if (state.stack.at(-1) !== NO_VALUE) return;
    throw new DiagnosticError(
      'wrong-type',
      `\`${call.name.text}\` ended without \`return VALUE\`, so there is no value to use.`,
    );
  }, call);
}

type HostFunction = (interpreter: Interpreter, args: readonly Value[]) => Value;

const HOST_FUNCTIONS: Readonly<Record<Exclude<HostFunctionName, 'recv'>, HostFunction>> = {
  read: (interpreter, args) => valueOf(interpreter.read(REGISTER_OFFSET.check(args[0]!))),
  getcfam: ({ host }, args) => BigInt(host.getCfam(CFAM_ADDRESS.check(args[0]!))),
  peek({ host }, args) {
    const length = LENGTH.check(args[1]!);
    return peek(host, host.state.engine, ADDRESS.check(args[0]!), length);
  },
  mosi: ({ controller }) => loggedBytes(controller.bus.state.sent),
  now: ({ host }) => BigInt(Math.round(host.system.timeNs)),
};
