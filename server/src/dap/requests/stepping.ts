import { GO_BACK } from '../../protocol/debugging';
import { RequestError, wholeNumber } from '../requestError';
import type { StepKind } from '../stepper';
import type { Session } from '../session';
import type { SteppingHandlers } from './handlers';

export function steppingRequests(session: Session): SteppingHandlers {
  const step = (kind: StepKind): void => session.resume('forward', (stepper) => stepper.step(kind));
  return {
    continue() {
      if (!session.isMoving) session.resume('forward', (stepper) => stepper.forward());
      return { allThreadsContinued: true };
    },
    // The Disassembly view steps by instruction, and must not pass over the opcodes.
    next: ({ granularity }) => step(granularity === 'instruction' ? 'in' : 'over'),
    stepIn: () => step('in'),
    stepOut: () => step('out'),
    stepBack: () => session.resume('backward', (stepper) => stepper.stepBack()),
    reverseContinue: () => session.resume('backward', (stepper) => stepper.reverse()),
    pause: () => session.pause(),
    [GO_BACK]({ moment }) {
      if (wholeNumber(moment, 'moment', 0) > session.launched.history.now) {
        throw new RequestError('The run has not got that far.');
      }
      session.resume('backward', (stepper) => stepper.backTo(moment));
      // The client does not know that this request moves the run, and would keep the last stop.
      session.announceMove();
    },
  };
}
