import { COUNTER } from '../../../hardware/registers';
import { compareValue, loopOf } from '../flow';
import { fieldWithMask, type Rule } from './rule';

/** A loop counter is cleared only when the sequence finishes, so a second loop cannot use it. */
export const counterReuse: Rule = {
  code: 'counter-reuse',
  *check(flow) {
    for (const { index, byte, path } of flow.visits) {
      const loop = loopOf(byte);
      if (loop === undefined || path.loops[loop] !== 'left') continue;
      const compare = compareValue(flow, loop);
      if (compare === 0) continue;
      const problem = `Loop counter ${loop + 1} is not cleared when its loop ends, so on the next entry this loop runs once, not ${compare + 1} times.`;
      const [opcode, field] = loop === 0 ? ['0xF', COUNTER.compare2] : ['0xE', COUNTER.compare1];
      yield {
        index,
        message: `${problem} Give each loop its own counter, do not nest them, or repeat the transaction from the host.`,
        registerMessage:
          `${problem} Do not nest loops. For a second loop use the other counter, with the high digit ${opcode} and ` +
          `${fieldWithMask('counter', field)}, or repeat the transaction from the driver.`,
      };
    }
  },
};
