import { CODEWORD_BYTES } from '../../../hardware/ecc';
import { SEGMENT_FIELDS, segmentOf, shiftOf } from '../../../hardware/shift';
import { operandOf } from '../../../hardware/opcodes';
import { WORD_BYTES } from '../../../hardware/word';
import { eccModeAdvice, setEcc } from './eccLength';
import { fieldWithMask, type Rule } from './rule';

/** TDR and RDR hold eight bytes. Only a check byte can come on top. */
export const shiftTooLong: Rule = {
  code: 'shift-too-long',
  *check({ bytes, counter, ecc }) {
    for (const [index, byte] of bytes.entries()) {
      const segment = segmentOf(byte);
      if (!segment) continue;
      const { askedBits, receives, bytes: moved } = shiftOf(byte, counter, ecc);
      const asked = Math.ceil(askedBits / 8);
      const isCodeword = asked === CODEWORD_BYTES && receives;
      if (asked <= WORD_BYTES || (isCodeword && ecc !== 'off')) continue;
      const effect = moved < asked ? `only ${moved} will pass` : 'the ninth goes out as 0xFF';
      const problem = `This shift asks for ${asked} bytes, but ${receives ? 'RDR' : 'TDR'} holds ${WORD_BYTES}, and ${effect}.`;
      const length =
        operandOf(byte) > 0
          ? "the byte's low digit at 8"
          : `${fieldWithMask('counter', SEGMENT_FIELDS[segment].bits)} at 64`;
      const [cure, registerCure] = isCodeword
        ? [
            'If the ninth is a check byte, add `.ecc check`.',
            `If the ninth is a check byte, ${eccModeAdvice('check')}.`,
          ]
        : [
            'Use several shifts, or a loop.',
            `Keep ${length} or less, and use several shifts or a loop.`,
          ];
      yield { index, message: `${problem} ${cure}`, registerMessage: `${problem} ${registerCure}` };
    }
  },
  fix(assembly, index, { bytes, counter, ecc }) {
    const { askedBits, receives } = shiftOf(bytes[index]!, counter, ecc);
    return receives && askedBits === 8 * CODEWORD_BYTES ? setEcc(assembly, 'check') : undefined;
  },
};
