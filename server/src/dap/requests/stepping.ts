import type { DebugProtocol } from '@vscode/debugprotocol';
import type { StepKind } from '../stepper';
import type { Session } from '../session';
import type { Handlers } from './handlers';

export function steppingRequests(session: Session): Handlers {
  const step = (kind: StepKind): void => session.resume('forward', (mover) => mover.step(kind));
  return {
    continue() {
      if (!session.isMoving) session.resume('forward', (mover) => mover.forward());
      return { allThreadsContinued: true };
    },
    // The Disassembly view steps by instruction, and must not pass over the opcodes.
    next: ({ granularity }: DebugProtocol.NextArguments) =>
      step(granularity === 'instruction' ? 'in' : 'over'),
    stepIn: () => step('in'),
    stepOut: () => step('out'),
    stepBack: () => session.resume('backward', (mover) => mover.stepBack()),
    reverseContinue: () => session.resume('backward', (mover) => mover.reverse()),
    pause: () => session.pause(),
  };
}
