import { SLOT_COUNT } from '../../hardware/registers';
import { inFrontOf, lineBelow } from '../edits';
import type { Rule } from './rule';

/** Finishing does not release the select line, and a SEEPROM acts only when it is released. */
export const missingDeselect: Rule = {
  code: 'missing-deselect',
  *check({ finishes, bytes }) {
    for (const { index, from, selected } of finishes) {
      if (!selected) continue;
      const message =
        'The sequence can finish here with the device still selected, so it does not act on the ' +
        'command, and takes the next one for data. End with `deselect`.';
      yield { index: index < bytes.length ? index : (from ?? 0), message };
    }
  },
  fix({ sequence: { file, node }, slots }, index) {
    const { line } = slots[index]!;
    const title = 'Add `deselect`';
    const isLast = index === slots.length - 1;
    if (line.keyword.text === 'stop') {
      if (isLast) return { title, edits: [{ ...file.place(line), text: 'deselect' }] };
      return slots.length < SLOT_COUNT
        ? { title, edits: [inFrontOf(file, line, 'deselect')] }
        : undefined;
    }
    if (slots.length === SLOT_COUNT) return undefined;
    // Below any last label, so that a branch to it deselects too.
    const last = node.body.findLast(({ kind }) => kind === 'opcode' || kind === 'label')!;
    const { text } = lineBelow(file, line, 'deselect');
    return { title, edits: [{ ...lineBelow(file, last, ''), text }] };
  },
};
