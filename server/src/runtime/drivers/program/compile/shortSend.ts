// The commonest `send` is a command and an address, as in `send READ, be(address, 3)`. It goes
// straight into a word, since making a byte string takes about as long as a register access.
import { Offset } from '../../../../hardware/registers';
import { byteOf, WORD_BYTES, wordFromBytes, wordOf, type Word } from '../../../../hardware/word';
import type { CallExpression, Expression } from '../../../../language/parse/syntax';
import { fitting } from '../../../../language/semantics/functions';
import type { Interpreter, Operand } from '../interpreter';
import type { Emitter } from './emitter';
import { callNamed, computed, emitOperand, needsInstructions, shortLength } from './expressions';
import { TDR_EMPTY, wait } from './transfers';

/** A call of `be` among the items, and the bytes of the word that it fills. */
interface Field {
  readonly call: CallExpression;
  readonly start: number;
  readonly length: number;
}

export interface SendLayout {
  /** The constant bytes, with zeros where the fields go. */
  readonly bytes: readonly number[];
  readonly fields: readonly Field[];
}

/** Gives nothing unless the items are constants and calls of `be` that together fit into a word. */
export function sendLayoutOf(out: Emitter, items: readonly Expression[]): SendLayout | undefined {
  const bytes: number[] = [];
  const fields: Field[] = [];
  for (const item of items) {
    const constant = out.program.evaluator.folded.get(item);
    if (constant === undefined) {
      const call = callNamed(out, item, 'be');
      const length = call && shortLength(out, call.args[1]!);
      if (!length || needsInstructions(out, call.args[0]!)) return undefined;
      fields.push({ call, start: bytes.length, length });
      bytes.push(...new Uint8Array(length));
    } else if (typeof constant === 'bigint' ? constant > 0xffn : constant.length > WORD_BYTES) {
      return undefined;
    } else {
      bytes.push(...(typeof constant === 'bigint' ? [Number(constant)] : constant));
    }
    if (bytes.length > WORD_BYTES) return undefined;
  }
  return bytes.length > 0 ? { bytes, fields } : undefined;
}

export function emitShortSend(out: Emitter, { bytes, fields }: SendLayout): void {
  const constantPart = wordFromBytes(bytes);
  const parts = fields.map(({ call, start, length }) => {
    const value = emitOperand(out, call.args[0]!);
    const operand = computed(call, (interpreter) => fitting(interpreter.take(value), length));
    return { operand, start, length };
  });
  // A wait may repeat its instruction, which only works the same word out again.
  out.emit((interpreter) => {
    interpreter.state.sendingWord = filled(interpreter, constantPart, parts);
    wait(interpreter, TDR_EMPTY);
  });
  out.emit((interpreter) => {
    interpreter.write(Offset.tdr, interpreter.state.sendingWord);
    interpreter.notes.sent = bytes.length;
  });
}

function filled(
  interpreter: Interpreter,
  { hi, lo }: Word,
  parts: readonly { operand: Operand; start: number; length: number }[],
): Word {
  for (const { operand, start, length } of parts) {
    const value = wordOf(interpreter.take(operand) as bigint);
    for (let at = start, from = WORD_BYTES - length; from < WORD_BYTES; at++, from++) {
      const placed = byteOf(value, from) << (24 - 8 * (at & 3));
      if (at < 4) hi |= placed;
      else lo |= placed;
    }
  }
  return { hi, lo };
}
