// Why a sequencer stands still, in words.
import { counted, hex } from '../../hardware/notation';
import { COUNTER, MM, Offset, RESET_STEPS } from '../../hardware/registers';
import { eccModeOf, isPaced, shiftOf } from '../../hardware/shift';
import { fieldOf } from '../../hardware/word';
import { maskOf } from '../../language/sequences/rules/rule';
import type { Controller } from '../../simulator/spi/controller';
import type { Audience } from '../observer';

/** What a driver polls `status` for. IBM counts bits from the top, so each comes with its mask. */
export const STATUS_SHOWS = {
  rdrFull: 'RDR is full (bit 0, mask 1ULL << 63)',
  tdrEmpty: 'TDR is empty (bit 4, mask 1ULL << 59, is clear)',
  idle: 'the sequencer is idle (bit 15, mask 1ULL << 48)',
} as const;

export interface StallExplanation {
  /** Follows "the sequencer". */
  readonly reason: string;
  readonly cure: string;
}

export function explainStall(
  controller: Controller,
  audience: Audience = 'program',
): StallExplanation | undefined {
  const { state, sequencer } = controller;
  const isProgram = audience === 'program';
  switch (state.stall) {
    case undefined:
      return undefined;
    case 'needs-tdr': {
      const ecc = eccModeOf(controller.peek(Offset.clock));
      const { bytes } = shiftOf(sequencer.opcode, controller.peek(Offset.counter), ecc);
      return {
        reason: `waits for ${counted(bytes, 'more byte')} in TDR`,
        cure: isProgram
          ? 'Each `shift_n1` takes a word of its own: `send` it first.'
          : 'Each N1 shift (opcode 0x3n) takes a word of its own: write it to `tdr` first.',
      };
    }
    case 'needs-empty-rdr':
      return {
        reason: 'waits for the host to read the word in RDR',
        cure: isProgram
          ? 'Read all that the sequence receives, with `recv`, first.'
          : 'Read `rdr` once for each word that the sequence receives, first.',
      };
    case 'needs-full-rdr':
      return {
        reason: 'waits for a word in RDR to compare, which only it could receive',
        cure: `Put a receive before ${isProgram ? '`bne_rdr`' : 'the compare (opcode 0x6n)'}.`,
      };
    case 'needs-pace':
      return {
        reason: 'waits for the dummy TDR write that N2 reload asks for',
        cure: isProgram
          ? 'Add `pace` after the command is sent.'
          : 'After the command, wait until TDR is empty, and write 0 to `tdr`.',
      };
    case 'missed-too-often':
      return {
        reason: `has given up, as QEMU does, since ${missedMatch(controller)}`,
        cure: cureForMissedMatch(audience),
      };
    case 'error':
      return {
        reason: 'has halted with an error',
        cure: isProgram
          ? 'Recover with `reset`.'
          : `Reset the controller: write ${RESET_STEPS.map((step) => hex(step)).join(' and then ')} to the reset field of \`clock\`.`,
      };
  }
}

/** For a sequencer that has finished, and left a word in TDR. */
export function cureForFullTdr(controller: Controller, audience: Audience = 'program'): string {
  const counter = controller.peek(Offset.counter);
  const dummyStays =
    isPaced(counter) && fieldOf(counter, COUNTER.n2Tx) * fieldOf(counter, COUNTER.n2Force) === 0;
  if (audience === 'registers') {
    return dummyStays
      ? `Only an N2 that transmits takes the dummy word: set ${maskOf(COUNTER.n2Force, COUNTER.n2Tx)} in \`counter\`.`
      : 'Only a shift that transmits empties TDR: write fewer words to `tdr`.';
  }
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

export function cureForMissedMatch(audience: Audience): string {
  const match = audience === 'program' ? '`.match`' : 'the match value in `mm`';
  return `Check ${match}, and the command that was sent.`;
}
