// A call of a routine that the simulator runs itself.
import type { CallExpression } from '../../../../language/parse/syntax';
import type { NativeCall, NativeRoutine } from '../../../libraries/native';
import { NO_VALUE, type Operand } from '../interpreter';
import type { Emitter } from './emitter';

/** Leaves the result on the stack. Each `yield` ends a step. */
export function emitNativeCall(
  out: Emitter,
  routine: NativeRoutine,
  args: readonly Operand[],
  call: CallExpression,
): void {
  out.emit((interpreter) => {
    const { call: frame, host } = interpreter;
    let result = frame.native ?? routine.run(host, interpreter.takeAll(args));
    frame.native = undefined;
    if (isInProgress(result)) {
      const { done, value } = result.next();
      if (!done) {
        frame.native = result;
        return interpreter.repeat();
      }
      result = value ?? undefined;
    }
    interpreter.pushNew(result ?? NO_VALUE);
  }, call);
}

function isInProgress(result: ReturnType<NativeRoutine['run']>): result is NativeCall {
  return typeof result === 'object' && !(result instanceof Uint8Array);
}
