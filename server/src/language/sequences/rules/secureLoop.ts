import { loopOf } from '../flow';
import type { Rule } from './rule';

/** Shipped systems run in secure mode, which forbids the counted branches. */
export const secureLoop: Rule = {
  code: 'secure-loop',
  *check({ bytes, target }) {
    for (const [index, byte] of bytes.entries()) {
      if (!target.secure || loopOf(byte) === undefined) continue;
      const message =
        'Secure mode forbids counted loops, so this transaction will fail on a shipped system. ' +
        'Write the shifts out, or repeat a shorter transaction from the host.';
      yield { index, message };
    }
  },
};
