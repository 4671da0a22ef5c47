import { compareValue, loopOf } from '../flow';
import type { Rule } from './rule';

/** Only finishing clears a loop counter, so an inner loop or a second one does not repeat. */
export const counterReuse: Rule = {
  code: 'counter-reuse',
  *check(flow) {
    for (const { index, byte, path } of flow.visits) {
      const loop = loopOf(byte);
      if (loop === undefined || path.loops[loop] !== 'left') continue;
      const compare = compareValue(flow, loop);
      if (compare === 0) continue;
      const message =
        `Loop counter ${loop + 1} is not cleared when its loop ends, so on the next entry this loop runs once, not ${compare + 1} times. ` +
        'Give each loop its own counter, do not nest them, or repeat the transaction from the host.';
      yield { index, message };
    }
  },
};
