// The statements that do something, as opposed to control flow.
import { NS_PER_UNIT } from '../../../../hardware/notation';
import { wordOf } from '../../../../hardware/word';
import {
  ADDRESS,
  CFAM_ADDRESS,
  CFAM_VALUE,
  CONDITION,
  delayAmount,
  ENGINE,
  OPCODE_INDEX,
  POKED,
  REGISTER_OFFSET,
  REGISTER_VALUE,
  REPLY,
} from '../../../../language/semantics/constraints';
import { DiagnosticError } from '../../../../language/diagnostic';
import { functionCalled } from '../../../../language/semantics/functions';
import type { SequenceDefinition } from '../../../../language/semantics/names';
import {
  binaryOperation,
  COMPARISONS,
  type StrictOperator,
} from '../../../../language/semantics/operators';
import {
  textOf,
  type Action,
  type DelayStatement,
  type Expect,
  type Expression,
  type Statement,
  type WaitStatement,
} from '../../../../language/parse/syntax';
import { showText, showValue, type Value } from '../../../../language/semantics/values';
import type { WaitCondition } from '../../../../language/vocabulary';
import { ungrouped } from '../../../../language/parse/walk';
import { poke, reply } from '../../../deviceAccess';
import { failedComparison, unmet } from '../expectation';
import type { Interpreter } from '../interpreter';
import type { Emitter } from './emitter';
import { emitCall, emitOperand, emitOperands, emitPush } from './expressions';
import { emitShortSend, sendLayoutOf } from './shortSend';
import { emitLoad, emitPace, emitReset, emitSend, wait } from './transfers';

type Effect = (interpreter: Interpreter, first: Value, second: Value) => void;

/** The statements that are one instruction on one or two values. */
const EFFECTS: Readonly<
  Record<Exclude<Action['kind'], 'send' | 'print' | 'pace' | 'reset'>, Effect>
> = {
  engine: (interpreter, engine) => (interpreter.host.state.engine = ENGINE.check(engine)),
  write: (interpreter, offset, value) =>
    interpreter.write(REGISTER_OFFSET.check(offset), wordOf(REGISTER_VALUE.check(value))),
  putcfam: (interpreter, address, word) =>
    interpreter.host.putCfam(CFAM_ADDRESS.check(address), CFAM_VALUE.check(word)),
  poke(interpreter, address, value) {
    const { host } = interpreter;
    const bytes = POKED.check(value);
    poke(host, host.state.engine, ADDRESS.check(address), bytes);
    interpreter.chargeFor(bytes.length);
  },
  reply(interpreter, bytes) {
    const { host } = interpreter;
    interpreter.chargeFor(reply(host, host.state.engine, REPLY.check(bytes)));
  },
};

/** The statements that statements.ts compiles itself. */
type ControlKind = 'if' | 'while' | 'repeat' | 'break' | 'continue' | 'let' | 'assign' | 'return';

export function emitAction(
  out: Emitter,
  statement: Exclude<Statement, { kind: ControlKind }>,
): void {
  const { names, evaluator } = out.program;
  switch (statement.kind) {
    case 'load': {
      const { name, args } = statement;
      const constant = args.every((arg) => evaluator.folded.has(arg));
      const sequence = names.bindings.get(name) as SequenceDefinition;
      return emitLoad(out, sequence, emitOperands(out, args), constant);
    }
    case 'send': {
      const layout = sendLayoutOf(out, statement.args);
      return layout ? emitShortSend(out, layout) : emitSend(out, emitOperands(out, statement.args));
    }
    case 'pace':
      return emitPace(out);
    case 'reset':
      return emitReset(out);
    case 'wait':
      return emitWait(out, statement);
    case 'delay':
      return emitDelay(out, statement);
    case 'expect':
      return emitExpect(out, statement);
    case 'print':
      return emitPrint(out, statement);
    case 'invoke': {
      const result = emitCall(out, statement.call, 'drop');
      return out.emit((interpreter) => interpreter.take(result));
    }
    case 'engine':
    case 'write':
    case 'putcfam':
    case 'poke':
    case 'reply': {
      const effect = EFFECTS[statement.kind];
      const args = emitOperands(out, statement.args);
      out.emit((interpreter) => {
        const [first, second] = interpreter.takeAll(args);
        effect(interpreter, first!, second!);
      });
      return;
    }
    case 'broken':
    case 'constant':
    case 'include':
    case 'directive':
    case 'sequence':
    case 'routine':
    case 'test':
    case 'opcode':
    case 'label':
    case 'else':
    case 'end':
      throw new Error('A program with errors cannot be compiled.');
    default:
      return statement satisfies never;
  }
}

function emitWait(out: Emitter, statement: WaitStatement): void {
  const condition = statement.condition.text.toLowerCase() as WaitCondition;
  if (statement.index) emitPush(out, emitOperand(out, statement.index));
  out.emit((interpreter) => {
    // The index stays on the stack for as long as the wait goes on.
    const index = statement.index && OPCODE_INDEX.check(interpreter.state.stack.at(-1)!);
    if (wait(interpreter, { condition, index }) && statement.index) interpreter.pop();
  });
}

function emitDelay(out: Emitter, statement: DelayStatement): void {
  const amount = delayAmount(statement);
  const operand = emitOperand(out, statement.amount);
  out.emit((interpreter) =>
    interpreter.host.delay(
      amount.check(interpreter.take(operand)) * NS_PER_UNIT[statement.unit.text],
    ),
  );
}

function emitExpect(out: Emitter, { condition, why }: Expect): void {
  const expectation = { text: out.file.textAt(condition), why: why && textOf(why) };
  const bare = ungrouped(condition);
  if (bare.kind !== 'binary' || !COMPARISONS.includes(bare.operator)) {
    const operand = emitOperand(out, condition);
    out.emit((interpreter) => {
      if (CONDITION.check(interpreter.take(operand)) === 0n)
        throw new DiagnosticError('expect-failed', unmet(expectation));
    });
    return;
  }
  const compare = binaryOperation(bare.operator as StrictOperator);
  const sides = emitOperands(out, [bare.left, bare.right]);
  out.emit((interpreter) => {
    const [left, right] = interpreter.takeAll(sides) as [Value, Value];
    if (typeof left !== 'bigint') interpreter.chargeFor(left.length);
    if (compare(left, right) === 0n)
      throw failedComparison(expectation, bare.operator === '==', left, right);
  });
}

function emitPrint(out: Emitter, { args }: Action): void {
  const notations = args.map((arg) => notationFor(out, ungrouped(arg)));
  const operands = emitOperands(out, args);
  out.emit((interpreter) => {
    const parts = interpreter
      .takeAll(operands)
      .map((value, position) => notations[position]!(value));
    interpreter.host.print(parts.join(' '));
  });
}

/** How `print` shows a value depends on how its argument is written, since text is only bytes. */
function notationFor(out: Emitter, arg: Expression): (value: Value) => string {
  if (arg.kind === 'string') {
    const text = textOf(arg);
    return () => text;
  }
  const called = arg.kind === 'call' ? functionCalled(arg, out.program.names)?.name : undefined;
  if (called === 'dec' || called === 'text') return (value) => showText(value as Uint8Array);
  return (value) => showValue(value);
}
