// An opcode may be tried several times in one pass, and only one of those tries moves any data.
import { Operation, operationOf } from '../../hardware/opcodes';
import { Offset } from '../../hardware/registers';
import { eccModeOf, shiftOf } from '../../hardware/shift';
import type { Controller } from '../../simulator/spi/controller';
import { RDR_FULL, TDR_FULL } from '../../simulator/spi/controllerState';

/** Whether the opcode at the index would stall if it were tried now. */
function wouldStall(controller: Controller): boolean {
  const { flags, paceOwed } = controller.state;
  const { opcode } = controller.sequencer;
  const operation = operationOf(opcode);
  const isRdrFull = (flags & RDR_FULL) !== 0;
  if (operation === Operation.bneRdr) return !isRdrFull;
  if (operation !== Operation.shiftN1 && operation !== Operation.shiftN2) return false;
  const ecc = eccModeOf(controller.peek(Offset.clock));
  const { transmits, receives } = shiftOf(opcode, controller.peek(Offset.counter), ecc);
  if (operation === Operation.shiftN2) return paceOwed || (receives && isRdrFull);
  return transmits ? !(flags & TDR_FULL) : receives && isRdrFull;
}

/** Whether the next try starts the opcode's work. With `overlap` timing, a later try ends it. */
export function startsWork(controller: Controller): boolean {
  return controller.state.busyUntilNs === 0 && !wouldStall(controller);
}
