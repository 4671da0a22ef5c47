import { opcodeNamed, operandOf } from '../../../hardware/opcodes';
import type { Assembly } from '../assembly';
import type { SourceEdit } from '../../diagnostic';

/** When an opcode comes or goes at `index`, a branch that is written as a number must follow. */
export function renumbered(
  { sequence, slots }: Assembly,
  index: number,
  change: 1 | -1,
): SourceEdit[] {
  return slots.flatMap(({ line: { keyword, operand }, byte = 0 }, own) => {
    const isNumbered =
      opcodeNamed(keyword.text)?.operand === 'index' && operand?.kind === 'integer';
    const isRemoved = change < 0 && own === index;
    if (!isNumbered || isRemoved || operandOf(byte) <= index) return [];
    return { ...sequence.file.place(operand), text: String(operandOf(byte) + change) };
  });
}
