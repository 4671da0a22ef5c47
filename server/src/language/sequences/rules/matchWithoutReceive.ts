import { Operation, operationOf } from '../../../hardware/opcodes';
import type { Rule } from './rule';

/** `bne_rdr` waits for a word in RDR, and only the sequencer itself can put one there. */
export const matchWithoutReceive: Rule = {
  code: 'match-without-receive',
  *check({ visits }) {
    for (const { index, byte, path } of visits) {
      if (operationOf(byte) !== Operation.bneRdr || path.inRdr !== undefined) continue;
      const message =
        path.from === index
          ? 'After a miss this branches to itself with RDR empty, and waits for ever. Branch to the shift that receives.'
          : 'This `bne_rdr` can be reached with nothing new in RDR, and then waits for ever. ' +
            'Put a receive such as `shift_n2 1` before it, inside the loop.';
      const registerMessage =
        path.from === index
          ? "After a miss this branches to itself with RDR empty, and waits for ever. Make the byte's low digit the index of the shift that receives."
          : 'This branch compares RDR with mm, but it can be reached with nothing new in RDR, and then waits for ever. ' +
            'Put a receive such as 0x41 before it, inside the loop.';
      yield { index, message, registerMessage };
    }
  },
};
