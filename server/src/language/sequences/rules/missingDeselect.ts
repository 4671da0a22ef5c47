import { SLOT_COUNT } from '../../../hardware/registers';
import type { Assembly } from '../assembly';
import type { SourceEdit } from '../../diagnostic';
import { inFrontOf, lineBelow } from '../../edits';
import { renumbered, type Rule } from './rule';

/** Finishing does not release the select line, and a SEEPROM acts only when it is released. */
export const missingDeselect: Rule = {
  code: 'missing-deselect',
  *check({ finishes, bytes }) {
    for (const { index, from, selected } of finishes) {
      if (!selected) continue;
      const problem =
        'The sequence can finish here with the device still selected, so it does not act on the ' +
        'command, and takes the next one for data.';
      yield {
        index: index < bytes.length ? index : (from ?? 0),
        message: `${problem} End with \`deselect\`.`,
        registerMessage: `${problem} End with the deselect opcode, 0x10.`,
      };
    }
  },
  fix(assembly, index) {
    const edits = deselectAt(assembly, index);
    return edits && { title: 'Add `deselect`', edits };
  },
};

function deselectAt(assembly: Assembly, index: number): SourceEdit[] | undefined {
  const { sequence, slots } = assembly;
  const { file, node } = sequence;
  const { line } = slots[index]!;
  const stops = line.keyword.text === 'stop';
  if (stops && index === slots.length - 1) return [{ ...file.place(line), text: 'deselect' }];
  if (slots.length === SLOT_COUNT) return undefined;
  if (stops) return [inFrontOf(file, line, 'deselect'), ...renumbered(assembly, index, 1)];
  // Below any last label, so that a branch to it deselects too.
  const last = node.body.findLast(({ kind }) => kind === 'opcode' || kind === 'label')!;
  return [{ ...lineBelow(file, last, ''), text: lineBelow(file, line, 'deselect').text }];
}
