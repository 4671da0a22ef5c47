import { removal } from '../edits';
import type { Rule } from './rule';

export const unreachable: Rule = {
  code: 'unreachable',
  *check({ bytes, visits }) {
    for (const index of bytes.keys()) {
      if (visits.some((visit) => visit.index === index)) continue;
      yield { index, message: 'No path reaches this opcode, so it never runs.' };
    }
  },
  fix({ sequence, slots }, index) {
    return { title: 'Remove this opcode', edits: [removal(sequence.file, slots[index]!.line)] };
  },
};
