// The statements that stand for several register accesses, as firmware would make them.
import { CLOCK, ECC_MODES, MM, Offset, RESET_STEPS, STATUS } from '../../../../hardware/registers';
import { eccModeOf } from '../../../../hardware/shift';
import {
  byteOf,
  fieldOf,
  valueOf,
  withField,
  WORD_BYTES,
  wordFromBytes,
  ZERO,
  type Word,
} from '../../../../hardware/word';
import { DiagnosticError, isError } from '../../../../language/diagnostic';
import { LENGTH } from '../../../../language/semantics/constraints';
import type { SequenceDefinition } from '../../../../language/semantics/names';
import { join, type Value } from '../../../../language/semantics/values';
import type { Assembly } from '../../../../language/sequences/assembly';
import { asLoaded, type CheckedSequence } from '../../../../language/sequences/checker';
import type { Span } from '../../../../language/textFile';
import {
  isIdleState,
  RDR_FULL,
  showsIdle,
  TDR_FULL,
} from '../../../../simulator/spi/controllerState';
import { OPCODES_PER_ACCESS } from '../../../../simulator/system';
import { endlessSequence } from '../../../explain/endless';
import type { Wait } from '../../../observer';
import { deadlock } from '../deadlock';
import type { Interpreter, Operand } from '../interpreter';
import { reportRecvMismatch, reportSecondTransaction } from '../mismatch';
import type { Emitter } from './emitter';

/** Each pass of a `bne_rdr` loop takes two opcodes. */
const MOST_MISSES = OPCODES_PER_ACCESS / 2;

export const IDLE: Wait = { condition: 'idle' };
export const TDR_EMPTY: Wait = { condition: 'tdr_empty' };
export const WORD_IN_RDR: Wait = { condition: 'rdr_full' };

/** Small arguments recur, so their assembly is cached. Others may need a new one each time. */
const STEPS_PER_ASSEMBLY = 500;
const isSmall = (arg: Value): boolean => typeof arg === 'bigint' && arg < 256n;

/**
 * Returns whether the wait is over. While bytes cross the wire, it lets time pass and has its
 * instruction repeated. After that only the host can move the sequencer, so one read settles it.
 */
export function wait(interpreter: Interpreter, awaited: Wait): boolean {
  const { controller } = interpreter;
  const { running, missesInARow } = controller.state;
  if (running && !isMet(awaited, controller.peek(Offset.status))) {
    if (missesInARow > MOST_MISSES) {
      throw new DiagnosticError('step-limit', endlessSequence(controller, 'program'));
    }
    letShiftEnd(interpreter);
    return false;
  }
  if (isMet(awaited, interpreter.read(Offset.status, awaited))) return true;
  throw deadlock(interpreter, awaited);
}

/** Lets the time of the shift in progress pass, and has the instruction repeated. */
export function letShiftEnd(interpreter: Interpreter): void {
  const { system } = interpreter.host;
  system.pass(Math.max(0, interpreter.controller.state.busyUntilNs - system.timeNs));
  interpreter.repeat();
}

export function emitWaitFor(out: Emitter, awaited: Wait, span?: Span): void {
  out.emit((interpreter) => wait(interpreter, awaited), span);
}

function isMet({ condition, index = 0 }: Wait, status: Word): boolean {
  switch (condition) {
    case 'idle':
      return showsIdle(status);
    case 'tdr_empty':
      return (status.hi & TDR_FULL) === 0;
    case 'rdr_full':
      return (status.hi & RDR_FULL) !== 0;
    case 'index':
      return fieldOf(status, STATUS.index) >= index;
  }
}

/** `checked` means that the arguments are constants, which the static checker has reported on. */
export function emitLoad(
  out: Emitter,
  sequence: SequenceDefinition,
  operands: readonly Operand[],
  checked: boolean,
): void {
  let lastArgs: readonly Value[] | undefined;
  let loading: CheckedSequence;
  out.emit((interpreter) => {
    const args = interpreter.takeAll(operands);
    if (!lastArgs || args.some((arg, position) => arg !== lastArgs![position])) {
      loading = out.program.sequences.withArguments(sequence, args);
      lastArgs = args;
    }
    if (!checked && !args.every(isSmall)) interpreter.host.charge(STEPS_PER_ASSEMBLY);
    interpreter.state.loading = loading.assembly;
    const { host } = interpreter;
    // For a test with `expects`, loading a sequence counts as causing all of its findings.
    if (host.expected) for (const code of loading.codes) host.expected.meet(code);
    for (const found of loading.diagnostics) {
      // With constant arguments the static checker has reported it, unless it is an expected error.
      if (checked && !(host.expected && isError(found))) continue;
      const { message, related } = asLoaded(loading, found);
      host.report(found.code, message, { related });
    }
  });
  out.emit(waitUntilIdle);
  out.emit(readEccMode);
  out.emit(writeEccMode);
  out.emit(writeSeq);
  out.emit(writeCounter);
  emitMm(out, out.program.sequences.withDefaults(sequence).assembly);
}

// All `load` statements share the next instructions, which keeps a long program small.

function waitUntilIdle(interpreter: Interpreter): void {
  wait(interpreter, IDLE);
}

/** Skips the next instruction if the mode is right already. */
function readEccMode(interpreter: Interpreter): void {
  const { state, call } = interpreter;
  state.lastRead = interpreter.read(Offset.clock);
  if (eccModeOf(state.lastRead) === state.loading!.configuration!.ecc) call.next++;
}

function writeEccMode(interpreter: Interpreter): void {
  const mode = ECC_MODES.indexOf(interpreter.state.loading!.configuration!.ecc);
  interpreter.write(Offset.clock, withField(interpreter.state.lastRead, CLOCK.eccMode, mode));
}

function writeSeq(interpreter: Interpreter): void {
  const { engines, engine } = interpreter.host.state;
  engines[engine]!.loaded = interpreter.state.loading;
  interpreter.notes.started = false;
  interpreter.write(Offset.seq, interpreter.state.loading!.configuration!.seq);
}

function writeCounter(interpreter: Interpreter): void {
  interpreter.write(Offset.counter, interpreter.state.loading!.configuration!.counter);
}

/** `.mm` sets the whole register. `.match` keeps its upper half, which belongs to mapped reads. */
function emitMm(out: Emitter, { configuration, settings }: Assembly): void {
  if (!configuration?.mm) return;
  const keepsUpperHalf = settings.some(({ field }) => field === MM.matchValue);
  if (keepsUpperHalf)
    out.emit((interpreter) => (interpreter.state.lastRead = interpreter.read(Offset.mm)));
  out.emit((interpreter) => {
    const { loading, lastRead } = interpreter.state;
    const mm = loading!.configuration!.mm!;
    interpreter.write(Offset.mm, keepsUpperHalf ? { hi: lastRead.hi, lo: mm.lo } : mm);
  });
}

export function emitSend(out: Emitter, items: readonly Operand[]): void {
  const done = out.newLabel();
  out.emit((interpreter) => {
    const bytes = join(interpreter.takeAll(items));
    interpreter.chargeFor(bytes.length);
    interpreter.state.sending = bytes;
    interpreter.state.sentSoFar = 0;
    if (interpreter.state.sending.length === 0) interpreter.call.next = done.at;
  });
  const eachWord = out.bindLabel();
  emitWaitFor(out, TDR_EMPTY);
  out.emit((interpreter) => {
    const { state } = interpreter;
    const { sending, sentSoFar } = state;
    if (sentSoFar > 0 && isIdleState(interpreter.controller.state.sequencer)) {
      reportSecondTransaction(interpreter.host, sentSoFar, sending.length);
    }
    interpreter.write(Offset.tdr, wordFromBytes(sending, sentSoFar));
    interpreter.notes.sent = Math.min(WORD_BYTES, sending.length - sentSoFar);
    state.sentSoFar += WORD_BYTES;
    if (state.sentSoFar < sending.length) interpreter.call.next = eachWord.at;
  });
  out.bindLabel(done);
}

export function emitPace(out: Emitter): void {
  emitWaitFor(out, TDR_EMPTY);
  out.emit((interpreter) => interpreter.write(Offset.tdr, ZERO));
}

/** Leaves the bytes on the stack. */
export function emitRecv(out: Emitter, count: Operand, call: Span): void {
  const done = out.newLabel();
  out.emit((interpreter) => {
    interpreter.state.wanted = LENGTH.check(interpreter.take(count));
    if (interpreter.state.wanted > 0) return;
    interpreter.push(new Uint8Array());
    interpreter.call.next = done.at;
  }, call);
  const eachWord = out.bindLabel();
  emitWaitFor(out, WORD_IN_RDR, call);
  out.emit((interpreter) => {
    const { received, wanted } = interpreter.state;
    const left = wanted - received.length;
    const length = Math.min(WORD_BYTES, left);
    const word = readRdr(interpreter, length);
    if (left > WORD_BYTES) {
      for (let i = 0; i < WORD_BYTES; i++) received.push(byteOf(word, i));
      interpreter.call.next = eachWord.at;
    } else {
      interpreter.pushNew(takeReceived(received, word, length));
    }
  }, call);
  out.bindLabel(done);
}

/** `int(recv(length))` for one word, which needs no byte string. Leaves the integer on the stack. */
export function emitRecvInteger(out: Emitter, length: number, call: Span): void {
  emitWaitFor(out, WORD_IN_RDR, call);
  out.emit((interpreter) => {
    const value = valueOf(readRdr(interpreter, length));
    interpreter.push(length === WORD_BYTES ? value : BigInt.asUintN(8 * length, value));
  }, call);
}

/** Reads a word of which the program means to use `length` bytes. */
function readRdr(interpreter: Interpreter, length: number): Word {
  const delivered = interpreter.controller.state.rdrBytesDelivered;
  if (length !== delivered) reportRecvMismatch(interpreter.host, length, delivered);
  return interpreter.read(Offset.rdr);
}

/** Empties `received`, and gives its bytes followed by the low `length` bytes of the last word. */
function takeReceived(received: number[], last: Word, length: number): Uint8Array {
  const start = received.length;
  const bytes = new Uint8Array(start + length);
  for (let i = start - 1; i >= 0; i--) bytes[i] = received.pop()!;
  for (let i = 0; i < length; i++) bytes[start + i] = byteOf(last, WORD_BYTES - length + i);
  return bytes;
}

export function emitReset(out: Emitter): void {
  out.emit((interpreter) => (interpreter.state.lastRead = interpreter.read(Offset.clock)));
  for (const step of [...RESET_STEPS, 0]) {
    out.emit((interpreter) =>
      interpreter.write(
        Offset.clock,
        withField(interpreter.state.lastRead, CLOCK.resetControl, step),
      ),
    );
  }
  out.emit((interpreter) => interpreter.write(Offset.status, ZERO));
}
