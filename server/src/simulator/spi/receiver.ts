// The path from the wire into RDR, through the ECC check.
import { checkByte, CODEWORD_BYTES, verify } from '../../hardware/ecc';
import { counted, hex, hexWord } from '../../hardware/notation';
import { Offset, STATUS, type EccMode } from '../../hardware/registers';
import { ERASED } from '../../hardware/seeprom';
import { ALL_ONES, sameWord, WORD_BYTES, type Word } from '../../hardware/word';
import { RDR_FULL, type ControllerState } from './controllerState';
import type { Environment } from '../environment';

export class Receiver {
  constructor(
    private readonly state: ControllerState,
    private readonly around: Environment,
  ) {}

  /** Keeps what a joined N1 received, for its N2 to deliver. */
  hold(bytes: Uint8Array, length: number): void {
    const { state } = this;
    if (length > 0 || state.held.length > 0) state.held = Array.from(bytes.subarray(0, length));
  }

  deliver(bytes: Uint8Array, length: number, ecc: EccMode): void {
    const { state } = this;
    const held = state.joined ? state.held.length : 0;
    const total = held + length;
    if (total === 0) return;

    let { hi, lo } = state.registers[Offset.rdr]!;
    let check = -1;
    for (let i = 0; i < total; i++) {
      const byte = i < held ? state.held[i]! : bytes[i - held]!;
      if (i === WORD_BYTES && ecc !== 'off') {
        check = byte;
      } else {
        hi = (hi << 8) | (lo >>> 24);
        lo = (lo << 8) | byte;
      }
    }
    const word = { hi, lo };
    state.registers[Offset.rdr] = ecc === 'check' ? this.checked(word, check, total) : word;
    state.rdrBytesDelivered = check < 0 ? total : total - 1;
    state.flags |= state.flags & RDR_FULL ? STATUS.rdrOverrun.mask : RDR_FULL;
  }

  private checked(word: Word, check: number, length: number): Word {
    if (length !== CODEWORD_BYTES) {
      this.uncorrectable(
        `ECC checking is on, but ${counted(length, 'byte')} arrived in place of 8 and a check byte. ` +
          'Receive 9 bytes, or turn it off: `.ecc off`, or ECC mode 1 in `clock`.',
      );
      return word;
    }
    const verdict = verify(word, check);
    if (verdict.kind === 'uncorrectable') this.uncorrectable(whyUncorrectable(word, check));
    if (verdict.kind !== 'corrected' || !this.around.target.correctsEcc) return word;

    this.state.errors |= STATUS.eccCorrected.mask;
    const where = verdict.bit < 64 ? `bit ${verdict.bit}` : 'a bit in the check byte';
    this.around.notify(
      'ecc-corrected',
      `ECC corrected ${where} of the word ${hexWord(verdict.word)}. ` +
        'The device still holds the bad bit: write the word again before a second one fails.',
    );
    return verdict.word;
  }

  private uncorrectable(message: string): void {
    if (this.around.target.correctsEcc) this.state.errors |= STATUS.eccUncorrectable.mask;
    this.around.notify('ecc-uncorrectable', message);
  }
}

function whyUncorrectable(word: Word, check: number): string {
  const expected = checkByte(word);
  const found = `The word ${hexWord(word)} has the check byte ${hex(check, 2)} in place of ${hex(expected, 2)}, which ECC cannot correct.`;
  if (sameWord(word, ALL_ONES) && check === ERASED) {
    return `${found} This is erased memory: write it with \`ecc(...)\` first, or read it with \`.ecc off\`.`;
  }
  if ((check ^ expected) === 0xff) {
    return `${found} The check byte is inverted: store it as \`ecc(...)\` gives it.`;
  }
  return `${found} Was it written with \`ecc(...)\`, and is the address the logical one × 9 / 8?`;
}
