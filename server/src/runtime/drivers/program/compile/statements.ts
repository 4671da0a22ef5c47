// Compiles a routine or a test: its control flow here, and what it does in actions.ts.
import { CONDITION, REPEAT_COUNT } from '../../../../language/semantics/constraints';
import type { Place } from '../../../../language/textFile';
import type { Program } from '../../../../language/program';
import type { SourceFile } from '../../../../language/parse/sourceFile';
import {
  assignedValue,
  textOf,
  type Expression,
  type If,
  type Repeat,
  type Routine,
  type Statement,
  type Test,
  type While,
} from '../../../../language/parse/syntax';
import type { CompiledRoutine, Interpreter } from '../interpreter';
import { emitAction } from './actions';
import { Emitter, type JumpLabel } from './emitter';
import { emitOperand, slotOf } from './expressions';

const compiled = new WeakMap<Program, Map<Routine | Test, CompiledRoutine>>();

/** The program must have no error. */
export function codeOf(program: Program, file: SourceFile, scope: Routine | Test): CompiledRoutine {
  const known = compiled.get(program) ?? new Map<Routine | Test, CompiledRoutine>();
  const code = known.get(scope) ?? compile(program, file, scope);
  compiled.set(program, known.set(scope, code));
  return code;
}

function compile(program: Program, file: SourceFile, scope: Routine | Test): CompiledRoutine {
  const name = scope.kind === 'test' ? `test "${textOf(scope.title)}"` : scope.name.text;
  const out = new Emitter(program, file, scope, name);
  emitAll(out, scope.body);
  out.begin(scope.close ?? scope);
  out.emit((interpreter) => interpreter.leave(undefined));
  return out.finish();
}

/** Where `break` and `continue` go in the innermost loop. */
type LoopExits = Readonly<Record<'break' | 'continue', JumpLabel>>;

function emitAll(
  out: Emitter,
  statements: readonly Statement[],
  loop?: LoopExits,
  counter?: number,
): void {
  // A block may not run, so what it defines is sure only within it.
  const definedHere: number[] = [];
  const define = (slot: number): void => {
    if (!out.definedSlots.has(slot)) definedHere.push(slot);
    out.definedSlots.add(slot);
  };
  if (counter !== undefined) define(counter);
  for (const statement of statements) {
    const start = out.bindLabel();
    const place = out.begin(statement);
    switch (statement.kind) {
      case 'if':
        emitIf(out, statement, place, loop);
        break;
      case 'while':
        emitWhile(out, statement, place, start);
        break;
      case 'repeat':
        emitRepeat(out, statement, place);
        break;
      case 'break':
      case 'continue':
        out.jump(loop![statement.kind]);
        break;
      case 'let':
      case 'assign': {
        const slot = slotOf(out, statement.name);
        const value = emitOperand(
          out,
          statement.kind === 'let' ? statement.value : assignedValue(statement),
        );
        out.emit((interpreter) => interpreter.assign(slot, interpreter.take(value)));
        define(slot);
        break;
      }
      case 'return': {
        const value = statement.value && emitOperand(out, statement.value);
        out.emit((interpreter) => interpreter.leave(value && interpreter.take(value)));
        break;
      }
      default:
        emitAction(out, statement);
    }
  }
  for (const slot of definedHere) out.definedSlots.delete(slot);
}

/** Goes on if the condition holds, and else to the label that it returns. */
function emitTest(out: Emitter, condition: Expression, statement: Place): JumpLabel {
  const otherwise = out.newLabel();
  const operand = emitOperand(out, condition);
  out.emit((interpreter) => {
    const holds = CONDITION.check(interpreter.take(operand)) !== 0n;
    interpreter.host.observer.branched?.(statement, holds);
    if (!holds) interpreter.call.next = otherwise.at;
  }, condition);
  return otherwise;
}

function emitIf(out: Emitter, statement: If, place: Place, loop?: LoopExits): void {
  const otherwise = emitTest(out, statement.condition, place);
  const after = out.newLabel();
  emitAll(out, statement.body, loop);
  if (statement.otherwise.length > 0) out.jump(after);
  out.bindLabel(otherwise);
  emitAll(out, statement.otherwise, loop);
  out.bindLabel(after);
}

function emitWhile(out: Emitter, statement: While, place: Place, start: JumpLabel): void {
  const after = emitTest(out, statement.condition, place);
  emitAll(out, statement.body, { break: after, continue: start });
  out.jump(start);
  out.bindLabel(after);
}

/** The loop keeps its own count, so assigning to its name does not change how often it runs. */
function emitRepeat(out: Emitter, statement: Repeat, place: Place): void {
  const [count, pass] = [out.newSlot(), out.newSlot()];
  const named = statement.counter && slotOf(out, statement.counter);
  const [body, next, after] = [out.newLabel(), out.newLabel(), out.newLabel()];
  const startPass = (interpreter: Interpreter, number: bigint): void => {
    const { call, host } = interpreter;
    const enters = number < (call.locals[count] as bigint);
    host.observer.branched?.(place, enters);
    call.next = enters ? body.at : after.at;
    call.locals[pass] = number;
    if (enters && named !== undefined) interpreter.assign(named, number);
  };

  const operand = emitOperand(out, statement.count);
  out.emit((interpreter) => {
    interpreter.call.locals[count] = REPEAT_COUNT.check(interpreter.take(operand));
    startPass(interpreter, 0n);
  }, statement.count);
  out.bindLabel(body);
  emitAll(out, statement.body, { break: after, continue: next }, named);
  out.bindLabel(next);
  out.begin(statement);
  out.emit((interpreter) => startPass(interpreter, (interpreter.call.locals[pass] as bigint) + 1n));
  out.bindLabel(after);
}
