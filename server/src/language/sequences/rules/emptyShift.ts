import { segmentOf } from '../../../hardware/shift';
import type { Rule } from './rule';

/** A shift with no operand takes its length from `counter`, where the default is 0. */
export const emptyShift: Rule = {
  code: 'empty-shift',
  *check({ visits }) {
    for (const { index, byte, shift } of visits) {
      if (shift?.askedBits !== 0) continue;
      const segment = segmentOf(byte)!;
      const direction = segment === 'n1' ? 'tx' : 'rx';
      const message = `This shift has no length, so it moves nothing. Give it one in bytes (\`shift_${segment} 4\`), or add \`.${segment} bits = 32, ${direction}\`.`;
      yield { index, message };
    }
  },
};
