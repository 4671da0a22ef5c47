import { counted } from '../../../hardware/notation';
import { SEGMENT_FIELDS, segmentOf } from '../../../hardware/shift';
import { fieldWithMask, type Rule } from './rule';

/** `counter` counts bits, but the model shifts whole bytes. */
export const partialByte: Rule = {
  code: 'partial-byte',
  *check({ visits }) {
    for (const { index, byte, shift } of visits) {
      if (!shift || shift.askedBits % 8 === 0) continue;
      const problem = `A length of ${counted(shift.askedBits, 'bit')} is not whole bytes, and is rounded up to ${counted(shift.bytes, 'byte')}.`;
      const field = fieldWithMask('counter', SEGMENT_FIELDS[segmentOf(byte)!].bits);
      yield {
        index,
        message: `${problem} \`bits\` counts bits: use a multiple of 8.`,
        registerMessage: `${problem} ${field} counts bits: use a multiple of 8.`,
      };
    }
  },
};
