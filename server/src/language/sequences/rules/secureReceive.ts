import type { Rule } from './rule';
import { secondReceives } from './unpacedReceive';

/** Firmware for secure mode keeps to one data receive in a transaction. */
export const secureReceive: Rule = {
  code: 'secure-receive',
  *check(flow) {
    if (!flow.target.secure) return;
    for (const index of secondReceives(flow)) {
      const messageFor = (reader: string): string =>
        `This is a second word for the ${reader} to read, and in secure mode more than one may fail. ` +
        `Receive at most 8 bytes in a transaction, and repeat it from the ${reader}.`;
      yield { index, message: messageFor('host'), registerMessage: messageFor('driver') };
    }
  },
};
