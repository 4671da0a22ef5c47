import { hex, listed } from '../../../hardware/notation';
import { DESELECT, operandOf, Operation, operationOf } from '../../../hardware/opcodes';
import type { Rule } from './rule';

/** `select` takes a mask with one bit set, not the number of a line. */
export const badSelect: Rule = {
  code: 'bad-select',
  *check({ bytes, target }) {
    for (const [index, byte] of bytes.entries()) {
      if (operationOf(byte) !== Operation.select || byte === DESELECT) continue;
      const mask = operandOf(byte);
      if (target.selectMasks.includes(mask)) continue;
      const masks = listed(target.selectMasks.map(String));
      const message = `\`select\` takes a mask with one bit for one select line, and ${target.name} halts on ${mask}. Use ${masks}.`;
      const opcodes = listed(target.selectMasks.map((line) => hex(DESELECT | line)));
      const registerMessage = `The low digit of a select is a mask with one bit for one select line, and ${target.name} halts on ${mask}. Use ${opcodes}.`;
      yield { index, message, registerMessage };
    }
  },
};
