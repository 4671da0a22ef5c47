import { segmentOf } from '../../../hardware/shift';
import type { Rule } from './rule';

/** A frame starts with an N1, which is most often the device's command. */
export const n2BeforeN1: Rule = {
  code: 'n2-before-n1',
  *check({ visits }) {
    for (const { index, byte, path } of visits) {
      if (segmentOf(byte) !== 'n2' || !path.selected || path.n1SinceSelect) continue;
      const message =
        'This `shift_n2` can be reached with no `shift_n1` since `select`, so the sequencer halts ' +
        'with an error. Send the command first, with `shift_n1`.';
      const registerMessage =
        'This N2 shift can be reached with no N1 shift since the select, so the sequencer halts ' +
        'with an error. Send the command first, with one of 0x31 to 0x38.';
      yield { index, message, registerMessage };
    }
  },
};
