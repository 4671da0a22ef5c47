// The statements that stand for several register accesses, as firmware would make them.
import { CLOCK, ECC_MODES, Offset, RESET_STEPS, STATUS } from '../../../../hardware/registers';
import { eccModeOf } from '../../../../hardware/shift';
import {
  byteOf,
  fieldOf,
  withField,
  WORD_BYTES,
  wordFromBytes,
  ZERO,
  type Word,
} from '../../../../hardware/word';
import { LENGTH } from '../../../../language/semantics/constraints';
import type { SequenceDefinition } from '../../../../language/semantics/names';
import { asLoaded, type CheckedSequence } from '../../../../language/sequences/checker';
import type { Span } from '../../../../language/textFile';
import type { Value } from '../../../../language/semantics/values';
import { isIdleState, RDR_FULL, TDR_FULL } from '../../../../simulator/spi/controllerState';
import { deadlock } from '../deadlock';
import type { Interpreter } from '../interpreter';
import { reportRecvMismatch, reportSecondTransaction } from '../mismatch';
import type { Wait } from '../../../observer';
import type { Emitter } from './emitter';

export const IDLE: Wait = { condition: 'idle' };
export const TDR_EMPTY: Wait = { condition: 'tdr_empty' };
export const WORD_IN_RDR: Wait = { condition: 'rdr_full' };

/** Small arguments come again and are remembered. Others may mean assembling anew each time. */
const STEPS_PER_ASSEMBLY = 500;
const isSmall = (arg: Value): boolean => typeof arg === 'bigint' && arg < 256n;

/** Nothing but the host moves a stalled sequencer, so one look at `status` settles it. */
export function wait(host: Interpreter, awaited: Wait): void {
  if (!isMet(awaited, host.read(Offset.status, awaited))) throw deadlock(host, awaited);
}

export function emitWaitFor(out: Emitter, awaited: Wait, span?: Span): void {
  out.emit((host) => wait(host, awaited), span);
}

function isMet({ condition, index = 0 }: Wait, status: Word): boolean {
  switch (condition) {
    case 'idle':
      return isIdleState(fieldOf(status, STATUS.sequencer));
    case 'tdr_empty':
      return (status.hi & TDR_FULL) === 0;
    case 'rdr_full':
      return (status.hi & RDR_FULL) !== 0;
    case 'index':
      return fieldOf(status, STATUS.index) >= index;
  }
}

/** Takes `count` arguments from the stack. With `checked`, reading has seen their values. */
export function emitLoad(
  out: Emitter,
  sequence: SequenceDefinition,
  count: number,
  checked: boolean,
): void {
  let lastArgs: readonly Value[] | undefined;
  let loading: CheckedSequence;
  out.emit((host) => {
    const args = host.popMany(count);
    if (!lastArgs || args.some((arg, position) => arg !== lastArgs![position])) {
      loading = out.program.sequences.withArguments(sequence, args);
      lastArgs = args;
    }
    if (!checked && !args.every(isSmall)) host.charge(STEPS_PER_ASSEMBLY);
    host.state.loading = loading.assembly;
    for (const found of checked ? [] : loading.diagnostics) {
      const { message, related } = asLoaded(loading, found);
      host.machine.reporter.report(found.code, message, { related });
    }
  });
  emitWaitFor(out, IDLE);

  const sameEcc = out.newLabel();
  out.emit((host) => {
    host.state.clock = host.read(Offset.clock);
    if (eccModeOf(host.state.clock) === host.state.loading!.configuration!.ecc)
      host.call.next = sameEcc.at;
  });
  out.emit((host) => {
    const mode = ECC_MODES.indexOf(host.state.loading!.configuration!.ecc);
    host.write(Offset.clock, withField(host.state.clock, CLOCK.eccMode, mode));
  });
  out.bindLabel(sameEcc);
  out.emit((host) => {
    host.notes.loaded = host.state.loading;
    host.notes.started = false;
    host.write(Offset.seq, host.state.loading!.configuration!.seq);
  });
  out.emit((host) => host.write(Offset.counter, host.state.loading!.configuration!.counter));
  if (!out.program.sequences.withDefaults(sequence).assembly.configuration?.mm) return;
  out.emit((host) => host.write(Offset.mm, host.state.loading!.configuration!.mm!));
}

/** Takes the joined bytes from the stack. */
export function emitSend(out: Emitter): void {
  const done = out.newLabel();
  out.emit((host) => {
    host.state.sending = host.pop() as Uint8Array;
    host.state.sentSoFar = 0;
    if (host.state.sending.length === 0) host.call.next = done.at;
  });
  const eachWord = out.bindLabel();
  emitWaitFor(out, TDR_EMPTY);
  out.emit((host) => {
    const { state } = host;
    const { sending, sentSoFar } = state;
    if (sentSoFar > 0 && isIdleState(host.controller.state.sequencer)) {
      reportSecondTransaction(host.machine, sentSoFar, sending.length);
    }
    host.write(Offset.tdr, wordFromBytes(sending, sentSoFar));
    host.notes.sent = Math.min(WORD_BYTES, sending.length - sentSoFar);
    state.sentSoFar += WORD_BYTES;
    if (state.sentSoFar < sending.length) host.call.next = eachWord.at;
  });
  out.bindLabel(done);
}

export function emitPace(out: Emitter): void {
  emitWaitFor(out, TDR_EMPTY);
  out.emit((host) => host.write(Offset.tdr, ZERO));
}

/** Takes the length from the stack, and leaves the bytes. */
export function emitRecv(out: Emitter, call: Span): void {
  const done = out.newLabel();
  out.emit((host) => {
    host.state.wanted = LENGTH.check(host.pop());
    if (host.state.wanted === 0) host.call.next = done.at;
  }, call);
  const eachWord = out.bindLabel();
  emitWaitFor(out, WORD_IN_RDR, call);
  out.emit((host) => {
    const { received, wanted } = host.state;
    const left = wanted - received.length;
    const length = Math.min(WORD_BYTES, left);
    const delivered = host.controller.state.rdrBytesDelivered;
    if (length !== delivered) reportRecvMismatch(host.machine, length, delivered);
    const word = host.read(Offset.rdr);
    for (let i = WORD_BYTES - length; i < WORD_BYTES; i++) received.push(byteOf(word, i));
    if (left > WORD_BYTES) host.call.next = eachWord.at;
  }, call);
  out.bindLabel(done);
  out.emit((host) => {
    const { received } = host.state;
    const bytes = new Uint8Array(received.length);
    for (let i = bytes.length - 1; i >= 0; i--) bytes[i] = received.pop()!;
    host.pushNew(bytes);
  }, call);
}

export function emitReset(out: Emitter): void {
  out.emit((host) => (host.state.clock = host.read(Offset.clock)));
  for (const step of [...RESET_STEPS, 0]) {
    out.emit((host) =>
      host.write(Offset.clock, withField(host.state.clock, CLOCK.resetControl, step)),
    );
  }
  out.emit((host) => host.write(Offset.status, ZERO));
}
