// What the ECC check has found in a received word, and where that word is.
import { checkByte, CODEWORD_BYTES, isErased } from '../../hardware/ecc';
import { counted, hex, hexWord } from '../../hardware/notation';
import { WORD_BYTES } from '../../hardware/word';
import type { Notice } from '../../simulator/notices';
import type { Audience } from '../observer';

export function explainCorrected({
  bit,
  word,
  address,
}: Extract<Notice, { code: 'ecc-corrected' }>): string {
  const what = bit < 64 ? `bit ${bit}` : 'a bit in the check byte';
  return (
    `ECC corrected ${what} of the word ${hexWord(word)}${whereOnChip(address)}. ` +
    'The device still holds the bad bit: write the word again before a second one fails.'
  );
}

export function explainUncorrectable(
  { word, check, length, address }: Extract<Notice, { code: 'ecc-uncorrectable' }>,
  audience: Audience,
): string {
  const isProgram = audience === 'program';
  if (length !== CODEWORD_BYTES) {
    return (
      `ECC checking is on, but ${counted(length, 'byte')} arrived in place of 8 and a check byte. ` +
      `Receive 9 bytes, or turn it off: ${isProgram ? '`.ecc off`, or ' : ''}ECC mode 1 in \`clock\`.`
    );
  }
  const expected = checkByte(word);
  const found = `The word ${hexWord(word)}${whereOnChip(address)} has the check byte ${hex(check, 2)} in place of ${hex(expected, 2)}, which ECC cannot correct.`;
  const withEcc = isProgram ? 'with `ecc(...)`' : 'with check bytes';
  if (isErased(word, check)) {
    const off = isProgram ? '`.ecc off`' : 'ECC off (mode 1 in `clock`)';
    return `${found} This is erased memory: write it ${withEcc} first, or read it with ${off}.`;
  }
  if ((check ^ expected) === 0xff) {
    const cure = isProgram ? 'as `ecc(...)` gives it' : 'without the inversion';
    return `${found} The check byte is inverted: store it ${cure}.`;
  }
  return `${found} Was it written ${withEcc}, and is the address the logical one × 9 / 8?`;
}

/** A logical address counts the data bytes alone, so only the start of a codeword has one. */
export function whereOnChip(address: number | undefined): string {
  if (address === undefined) return '';
  const words = address / CODEWORD_BYTES;
  const logical = Number.isInteger(words) ? ` (logical ${hex(words * WORD_BYTES)})` : '';
  return ` at ${hex(address)} on the chip${logical}`;
}
