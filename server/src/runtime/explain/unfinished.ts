import { listed } from '../../hardware/notation';
import { isIdleState, RDR_FULL, TDR_FULL } from '../../simulator/spi/controllerState';
import type { Machine } from '../machine';
import { cureForFullTdr, explainStall } from './stall';

/** What the next user of a controller would trip over, if anything. */
export function leftUndone(machine: Machine): string | undefined {
  const sentences = machine.system.controllers.flatMap((controller, engine) => {
    const { state, bus } = controller;
    const busy = !isIdleState(state.sequencer);
    const held = explainStall(controller);
    const at = machine.slotName(engine, state.index);
    const leftovers = [
      busy && [`its sequencer at ${at}, where it ${held?.reason}`, held?.cure],
      !busy &&
        bus.state.selected !== 0 && ['a device selected', 'End the sequence with `deselect`.'],
      (state.flags & RDR_FULL) !== 0 && ['a word unread in RDR', 'Read it with `recv`.'],
      (state.flags & TDR_FULL) !== 0 && ['a word unsent in TDR', cureForFullTdr(controller)],
    ].filter((leftover) => leftover !== false);
    if (leftovers.length === 0) return [];
    const what = listed(
      leftovers.map(([state = '']) => state),
      'and',
    );
    return `The run leaves engine ${engine} with ${what}, which will spoil the next transaction. ${leftovers[0]![1]}`;
  });
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}
