import { removal } from '../../edits';
import { renumbered, type Rule } from './rule';

export const unreachable: Rule = {
  code: 'unreachable',
  *check({ bytes, visits }) {
    for (const index of bytes.keys()) {
      if (visits.some((visit) => visit.index === index)) continue;
      const message = 'No path reaches this opcode, so it never runs.';
      yield { index, message, registerMessage: message };
    }
  },
  fix(assembly, index) {
    const opcode = removal(assembly.sequence.file, assembly.slots[index]!.line);
    return { title: 'Remove this opcode', edits: [opcode, ...renumbered(assembly, index, -1)] };
  },
};
