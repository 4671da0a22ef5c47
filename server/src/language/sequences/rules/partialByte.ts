import { counted } from '../../../hardware/notation';
import type { Rule } from './rule';

/** `counter` counts bits, but the model shifts whole bytes. */
export const partialByte: Rule = {
  code: 'partial-byte',
  *check({ visits }) {
    for (const { index, shift } of visits) {
      if (!shift || shift.askedBits % 8 === 0) continue;
      const message =
        `A length of ${counted(shift.askedBits, 'bit')} is not whole bytes, and is rounded up to ${counted(shift.bytes, 'byte')}. ` +
        '`bits` counts bits: use a multiple of 8.';
      yield { index, message };
    }
  },
};
