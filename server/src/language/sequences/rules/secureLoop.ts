import { loopOf } from '../flow';
import type { Rule } from './rule';

/** Shipped systems run in secure mode, which forbids the counted branches. */
export const secureLoop: Rule = {
  code: 'secure-loop',
  *check({ bytes, target }) {
    for (const [index, byte] of bytes.entries()) {
      if (!target.secure || loopOf(byte) === undefined) continue;
      const problem =
        'Secure mode forbids counted loops, so this transaction will fail on a shipped system.';
      yield {
        index,
        message: `${problem} Write the shifts out, or repeat a shorter transaction from the host.`,
        registerMessage: `${problem} Use no opcode whose high digit is 0xE or 0xF: write the shifts out, or repeat a shorter transaction from the driver.`,
      };
    }
  },
};
