import { hex } from '../../../hardware/notation';
import { opcodeOf, Operation } from '../../../hardware/opcodes';
import type { Rule } from './rule';

/** The simulator skips such a byte. What the chip does is not known. */
export const unknownOpcode: Rule = {
  code: 'unknown-opcode',
  *check({ bytes }) {
    for (const [index, byte] of bytes.entries()) {
      const opcode = opcodeOf(byte);
      if (opcode && opcode.operation !== Operation.transferTdr) continue;
      const what = opcode
        ? 'Nothing is known of `transfer_tdr`'
        : `${hex(byte, 2)} is no known opcode`;
      const advice =
        'The simulator skips it, but the chip may do anything. Remove it, unless you have tried it on one.';
      yield {
        index,
        message: `${what}. ${advice}`,
        registerMessage: `Nothing is known of this opcode. ${advice}`,
      };
    }
  },
};
