import { inFrontOf } from '../edits';
import type { Rule } from './rule';

/** Each transaction must select its device, even one that an earlier sequence left selected. */
export const shiftWithoutSelect: Rule = {
  code: 'shift-without-select',
  *check({ visits }) {
    for (const { index, shift, path } of visits) {
      if (!shift || path.selected) continue;
      const message =
        'This shift can be reached with no device selected, so the sequencer halts with an error ' +
        'or shifts to nobody. Put `select 1` before it.';
      yield { index, message };
    }
  },
  fix({ sequence, slots }, index) {
    const edits = [inFrontOf(sequence.file, slots[index]!.line, 'select 1')];
    return { title: 'Add `select 1`', edits };
  },
};
