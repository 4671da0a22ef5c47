// Why a sequencer stands still, in words.
import { counted, hex } from '../../hardware/notation';
import { COUNTER, MM, Offset } from '../../hardware/registers';
import { eccModeOf, isPaced, shiftOf } from '../../hardware/shift';
import { fieldOf } from '../../hardware/word';
import type { Controller } from '../../simulator/spi/controller';

export interface StallExplanation {
  /** Follows "the sequencer". */
  readonly reason: string;
  readonly cure: string;
}

export function explainStall(controller: Controller): StallExplanation | undefined {
  const { state, sequencer } = controller;
  switch (state.stall) {
    case undefined:
      return undefined;
    case 'needs-tdr': {
      const ecc = eccModeOf(controller.peek(Offset.clock));
      const { bytes } = shiftOf(sequencer.opcode, controller.peek(Offset.counter), ecc);
      return {
        reason: `waits for ${counted(bytes, 'more byte')} in TDR`,
        cure: 'Each `shift_n1` takes a word of its own: `send` it first.',
      };
    }
    case 'needs-empty-rdr':
      return {
        reason: 'waits for the host to read the word in RDR',
        cure: 'Read all that the sequence receives, with `recv`, first.',
      };
    case 'needs-full-rdr':
      return {
        reason: 'waits for a word in RDR to compare, which only it could receive',
        cure: 'Put a receive before `bne_rdr`.',
      };
    case 'needs-pace':
      return {
        reason: 'waits for the dummy TDR write that N2 reload asks for',
        cure: 'Add `pace` after the command is sent.',
      };
    case 'missed-too-often':
      return {
        reason: `has given up, as QEMU does, since ${missedMatch(controller)}`,
        cure: 'Check `.match`, and the command that was sent.',
      };
    case 'error':
      return { reason: 'has halted with an error', cure: 'Recover with `reset`.' };
  }
}

/** For a sequencer that has finished, and left a word in TDR. */
export function cureForFullTdr(controller: Controller): string {
  const counter = controller.peek(Offset.counter);
  const dummyStays =
    isPaced(counter) && fieldOf(counter, COUNTER.n2Tx) * fieldOf(counter, COUNTER.n2Force) === 0;
  return dummyStays
    ? 'Only an N2 that transmits takes the word of `pace`: write `.n2 reload, force, tx, rx`.'
    : 'Only a shift that transmits empties TDR: send fewer words, or add `tx` to `.n1` or `.n2`.';
}

export function missedMatch(controller: Controller): string {
  const mm = controller.peek(Offset.mm);
  const ignored = fieldOf(mm, MM.matchIgnore);
  const mask = ignored === 0 ? '' : ` (ignoring ${hex(ignored, 4)})`;
  const seen = hex(controller.peek(Offset.rdr).lo & 0xffff, 4);
  return `\`bne_rdr\` wants ${hex(fieldOf(mm, MM.matchValue), 4)}${mask} and keeps seeing ${seen}`;
}
