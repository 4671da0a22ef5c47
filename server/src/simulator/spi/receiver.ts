// The path from the wire into RDR, through the ECC check.
import { CODEWORD_BYTES, verify } from '../../hardware/ecc';
import { Offset, STATUS, type EccMode } from '../../hardware/registers';
import { WORD_BYTES, wordFromBytes, type Word } from '../../hardware/word';
import type { Environment } from '../events';
import type { Bus } from './bus';
import { RDR_FULL, type ControllerState } from './controllerState';

export class Receiver {
  constructor(
    private readonly state: ControllerState,
    private readonly bus: Bus,
    private readonly system: Environment,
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

    if (held === 0 && length === WORD_BYTES && ecc === 'off') {
      state.registers[Offset.rdr] = wordFromBytes(bytes);
      state.rdrBytesDelivered = WORD_BYTES;
    } else {
      this.shiftIn(bytes, held, total, ecc);
    }
    state.flags |= state.flags & RDR_FULL ? STATUS.rdrOverrun.mask : RDR_FULL;
  }

  /** The bytes push those in RDR to the left. With ECC, the ninth is the check byte. */
  private shiftIn(bytes: Uint8Array, held: number, total: number, ecc: EccMode): void {
    const { state } = this;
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
  }

  private checked(word: Word, check: number, length: number): Word {
    const { state, bus } = this;
    const verdict = length === CODEWORD_BYTES ? verify(word, check) : undefined;
    if (verdict?.kind === 'clean') return word;
    const { correctsEcc } = this.system.target;
    const address = bus.addressOfLatest(length);
    if (verdict?.kind !== 'corrected') {
      if (correctsEcc) state.errors |= STATUS.eccUncorrectable.mask;
      bus.notify({ code: 'ecc-uncorrectable', address, word, check, length });
      return word;
    }
    if (!correctsEcc) return word;
    state.errors |= STATUS.eccCorrected.mask;
    bus.notify({ code: 'ecc-corrected', address, word: verdict.word, bit: verdict.bit });
    return verdict.word;
  }
}
