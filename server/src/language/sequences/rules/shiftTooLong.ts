import { CODEWORD_BYTES } from '../../../hardware/ecc';
import { segmentOf, shiftOf } from '../../../hardware/shift';
import { WORD_BYTES } from '../../../hardware/word';
import { setEcc } from './eccLength';
import type { Rule } from './rule';

/** TDR and RDR hold eight bytes. Only a check byte can come on top. */
export const shiftTooLong: Rule = {
  code: 'shift-too-long',
  *check({ bytes, counter, ecc }) {
    for (const [index, byte] of bytes.entries()) {
      if (!segmentOf(byte)) continue;
      const { askedBits, receives, bytes: moved } = shiftOf(byte, counter, ecc);
      const asked = Math.ceil(askedBits / 8);
      const isCodeword = asked === CODEWORD_BYTES && receives;
      if (asked <= WORD_BYTES || (isCodeword && ecc !== 'off')) continue;
      const cure = isCodeword
        ? 'If the ninth is a check byte, add `.ecc check`.'
        : 'Use several shifts, or a loop.';
      const effect = moved < asked ? `only ${moved} will pass` : 'the ninth goes out as 0xFF';
      const message = `This shift asks for ${asked} bytes, but ${receives ? 'RDR' : 'TDR'} holds ${WORD_BYTES}, and ${effect}. ${cure}`;
      yield { index, message };
    }
  },
  fix(assembly, index, { bytes, counter, ecc }) {
    const { askedBits, receives } = shiftOf(bytes[index]!, counter, ecc);
    return receives && askedBits === 8 * CODEWORD_BYTES ? setEcc(assembly, 'check') : undefined;
  },
};
