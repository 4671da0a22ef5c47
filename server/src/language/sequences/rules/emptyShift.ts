import { SEGMENT_FIELDS, segmentOf } from '../../../hardware/shift';
import { fieldWithMask, type Rule } from './rule';

/** A shift with no operand takes its length from `counter`, where the default is 0. */
export const emptyShift: Rule = {
  code: 'empty-shift',
  *check({ visits }) {
    for (const { index, byte, shift } of visits) {
      if (shift?.askedBits !== 0) continue;
      const segment = segmentOf(byte)!;
      const direction = segment === 'n1' ? 'tx' : 'rx';
      const message = `This shift has no length, so it moves nothing. Give it one in bytes (\`shift_${segment} 4\`), or add \`.${segment} bits = 32, ${direction}\`.`;
      const fields = SEGMENT_FIELDS[segment];
      const registerMessage =
        "This shift has no length, so it moves nothing. Put a number of bytes in the byte's low digit, or put a " +
        `number of bits in ${fieldWithMask('counter', fields.bits)} and set ${fieldWithMask('counter', fields[direction])}.`;
      yield { index, message, registerMessage };
    }
  },
};
