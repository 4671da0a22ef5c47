// The two forms of `step-limit`.
import { OPCODES_PER_ACCESS } from '../../simulator/spi/sequencer';
import type { Machine } from '../machine';
import { missedMatch } from './stall';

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

export function endlessSequence(machine: Machine, engine: number): string {
  const controller = machine.system.controller(engine);
  const start = `The sequencer has run ${grouped(OPCODES_PER_ACCESS)} opcodes without finishing`;
  if (controller.state.missesInARow === 0) return `${start}. Its branches never let it end.`;
  return `${start}: ${missedMatch(controller)}. The chip would hang here. Check \`.match\`, and the command that was sent.`;
}
