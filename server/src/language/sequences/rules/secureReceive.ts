import type { Rule } from './rule';
import { secondReceives } from './unpacedReceive';

/** Firmware for secure mode keeps to one data receive in a transaction. */
export const secureReceive: Rule = {
  code: 'secure-receive',
  *check(flow) {
    if (!flow.target.secure) return;
    for (const index of secondReceives(flow)) {
      const message =
        'This is a second word for the host to read, and in secure mode more than one may fail. ' +
        'Receive at most 8 bytes in a transaction, and repeat it from the host.';
      yield { index, message };
    }
  },
};
