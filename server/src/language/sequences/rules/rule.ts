// What a rule is, and the helpers that rules share for their messages and fixes.
import { hexWord } from '../../../hardware/notation';
import { opcodeNamed, operandOf } from '../../../hardware/opcodes';
import type { Field } from '../../../hardware/registers';
import { largestValue, withField, ZERO } from '../../../hardware/word';
import type { DiagnosticCode } from '../../codes';
import type { Fix, SourceEdit } from '../../diagnostic';
import type { Assembly } from '../assembly';
import type { Flow } from '../flow';

export interface Violation {
  /** The index of the opcode that breaks the rule. */
  readonly index: number;
  /** Worded for the author of a program. */
  readonly message: string;
  /** Worded for someone who writes the registers as numbers, as a C driver does. */
  readonly registerMessage: string;
}

/** One thing that can be wrong with a sequence. It sees register values, and no source. */
export interface Rule {
  readonly code: DiagnosticCode;
  /** It may yield an opcode once for each path that reaches it. Only the first is reported. */
  check(flow: Flow): Iterable<Violation>;
  fix?(assembly: Assembly, index: number, flow: Flow): Fix | undefined;
}

/** The bits of these fields as one 64-bit mask, such as `0x0000000000000F00`. */
export function maskOf(...fields: Field[]): string {
  return hexWord(fields.reduce((mask, field) => withField(mask, field, largestValue(field)), ZERO));
}

/** Such as `N2 reload (counter mask 0x0000000000000800)`. */
export function fieldWithMask(register: 'counter' | 'clock', field: Field): string {
  return `${field.name} (${register} mask ${maskOf(field)})`;
}

/** When an opcode is added or removed at `index`, these edits keep numeric branch targets right. */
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
