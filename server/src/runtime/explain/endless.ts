// The two forms of `step-limit`.
import type { Controller } from '../../simulator/spi/controller';
import { OPCODES_PER_ACCESS } from '../../simulator/system';
import type { Audience } from '../observer';
import { cureForMissedMatch, missedMatch } from './stall';

/** Not `toLocaleString`, whose first use takes longer than most runs. */
function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function tooManySteps(limit: number): string {
  return (
    `The run has taken ${grouped(limit)} steps, and is stopped here. Is this loop endless? ` +
    'If not, raise the limit: `--max-steps`, or the setting `spiseq.maxSteps`.'
  );
}

export function endlessSequence(controller: Controller, audience: Audience): string {
  const start = `The sequencer has run ${grouped(OPCODES_PER_ACCESS)} opcodes without finishing`;
  if (controller.state.missesInARow === 0) return `${start}. Its branches never let it end.`;
  return `${start}: ${missedMatch(controller)}. The chip would hang here. ${cureForMissedMatch(audience)}`;
}
