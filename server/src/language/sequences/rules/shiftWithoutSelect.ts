import { DESELECT } from '../../../hardware/opcodes';
import { SLOT_COUNT } from '../../../hardware/registers';
import { inFrontOf } from '../../edits';
import { replacement } from '../../suggest';
import { renumbered, type Rule } from './rule';

/** Each transaction must select its device, even one that an earlier sequence left selected. */
export const shiftWithoutSelect: Rule = {
  code: 'shift-without-select',
  *check({ visits, bytes }) {
    for (const { index, shift, path } of visits) {
      if (!shift || path.selected) continue;
      const problem =
        'This shift can be reached with no device selected, so the sequencer halts with an error ' +
        'or shifts to nobody.';
      const [cure, registerCure] =
        path.from === 0 && bytes[0] === DESELECT
          ? [
              '`select 0` is the same byte as `deselect`: the first select line is `select 1`.',
              'Opcode 0 is 0x10, which deselects: the first select line is 0x11.',
            ]
          : ['Put `select 1` before it.', 'Put a select, such as 0x11, before it.'];
      yield { index, message: `${problem} ${cure}`, registerMessage: `${problem} ${registerCure}` };
    }
  },
  fix(assembly, index, { bytes }) {
    const { sequence, slots } = assembly;
    if (index === 1 && bytes[0] === DESELECT) return replacement(assembly.placeOf(0), 'select 1');
    if (slots.length === SLOT_COUNT) return undefined;
    const select = inFrontOf(sequence.file, slots[index]!.line, 'select 1');
    return { title: 'Add `select 1`', edits: [select, ...renumbered(assembly, index, 1)] };
  },
};
