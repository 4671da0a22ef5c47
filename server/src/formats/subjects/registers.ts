// The controller's registers as subjects of `decode`.
import { hexWord, listed } from '../../hardware/notation';
import { REGISTERS, type Register } from '../../hardware/registers';
import { decodeRegister } from '../decode';
import { pastedWord, type Subject } from './subject';

/** `engine` is known where the register was named by its address. */
export function registerSubject(register: Register, engine?: number): Subject {
  const { name, summary: description } = register;
  return {
    name,
    description,
    example: '0x8001001000000000',
    explain(pasted) {
      const word = pastedWord(pasted);
      const value = hexWord(word);
      const { summary, fields, unknownBits } = decodeRegister(register, word);
      const unknown = `Set, but in no known field: bit ${listed(unknownBits.map(String), 'and')}.`;
      return {
        heading: `${name} ${value}${engine === undefined ? '' : ` (engine ${engine})`}`,
        summary,
        fields,
        details: unknownBits.length > 0 ? [unknown] : [],
        json: { register: name, engine, value, summary, fields, unknownBits },
      };
    },
  };
}

/** `status` is first, since it is what people most often want to read. */
export const REGISTER_SUBJECTS = REGISTERS.toReversed().map((register) =>
  registerSubject(register),
);
