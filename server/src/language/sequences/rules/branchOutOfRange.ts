import { isBranch, operandOf } from '../../../hardware/opcodes';
import { SLOT_COUNT } from '../../../hardware/registers';
import type { Rule } from './rule';

/** A branch's four bits can name an index that the sequencer does not have. */
export const branchOutOfRange: Rule = {
  code: 'out-of-range',
  *check({ bytes }) {
    for (const [index, byte] of bytes.entries()) {
      if (!isBranch(byte) || operandOf(byte) < SLOT_COUNT) continue;
      const problem = `This branches to index ${operandOf(byte)}, so the sequencer halts with an error, even if the branch is not taken.`;
      yield {
        index,
        message: `${problem} Branch to an opcode: 0 to ${SLOT_COUNT - 1}.`,
        registerMessage: `${problem} The byte's low digit is the target, and must be 0 to ${SLOT_COUNT - 1}.`,
      };
    }
  },
};
