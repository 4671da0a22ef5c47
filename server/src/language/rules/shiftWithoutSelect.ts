import { SLOT_COUNT } from '../../hardware/registers';
import { inFrontOf } from '../edits';
import { renumbered } from './renumber';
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
  fix(assembly, index) {
    const { sequence, slots } = assembly;
    if (slots.length === SLOT_COUNT) return undefined;
    const select = inFrontOf(sequence.file, slots[index]!.line, 'select 1');
    return { title: 'Add `select 1`', edits: [select, ...renumbered(assembly, index, 1)] };
  },
};
