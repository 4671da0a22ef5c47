// The host for a file with no `main`: it feeds the first sequence, and prints what that receives.
import { hexWord } from '../../../../hardware/notation';
import { opcodesOf, Operation, operationOf } from '../../../../hardware/opcodes';
import { Offset } from '../../../../hardware/registers';
import { ZERO, type Word } from '../../../../hardware/word';
import type { SequenceDefinition } from '../../../../language/semantics/names';
import type { Program } from '../../../../language/program';
import { isIdleState, RDR_FULL } from '../../../../simulator/spi/controllerState';
import type { CompiledRoutine } from '../interpreter';
import { Emitter } from './emitter';
import { emitLoad, emitWaitFor, IDLE, letShiftEnd, TDR_EMPTY, WORD_IN_RDR } from './transfers';

export function automaticHost(
  program: Program,
  sequence: SequenceDefinition,
  words: readonly Word[],
): CompiledRoutine {
  const out = new Emitter(program, sequence.file, sequence.node, 'automatic host');
  const written = out.newSlot();
  const [feed, drain, finish] = [out.newLabel(), out.newLabel(), out.newLabel()];

  out.begin(sequence.node);
  emitLoad(out, sequence, [], true);
  const choose = out.bindLabel();
  out.emit((interpreter) => {
    const { call, controller } = interpreter;
    const { state } = controller;
    // With `overlap` timing, it lets the sequencer come to a standstill before it chooses.
    if (state.running) return letShiftEnd(interpreter);
    const count = Number(call.locals[written] ?? 0n);
    // Only a TDR write starts a sequence, so there is one even if no word is given.
    const hasMore = isIdleState(state.sequencer) && count < Math.max(1, words.length);
    const asks = state.stall === 'needs-tdr' || state.stall === 'needs-pace';
    if (state.flags & RDR_FULL) call.next = drain.at;
    else call.next = hasMore || asks ? feed.at : finish.at;
  });

  out.bindLabel(feed);
  emitWaitFor(out, TDR_EMPTY);
  out.emit((interpreter) => {
    const count = Number(interpreter.call.locals[written] ?? 0n);
    interpreter.call.locals[written] = BigInt(count + 1);
    interpreter.write(Offset.tdr, words[count] ?? ZERO);
  });
  out.jump(choose);

  out.bindLabel(drain);
  // This read shows that the sequencer is past any `bne_rdr` loop, so that there is no race.
  const { configuration } = program.sequences.withDefaults(sequence).assembly;
  if (configuration && opcodesOf(configuration.seq).map(operationOf).includes(Operation.bneRdr)) {
    out.emit((interpreter) => interpreter.read(Offset.status));
  }
  emitWaitFor(out, WORD_IN_RDR);
  out.emit((interpreter) => interpreter.host.print(hexWord(interpreter.read(Offset.rdr))));
  out.jump(choose);

  out.bindLabel(finish);
  emitWaitFor(out, IDLE);
  out.emit((interpreter) => interpreter.leave(undefined));
  return out.finish();
}
