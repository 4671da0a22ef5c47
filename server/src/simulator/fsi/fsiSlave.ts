// The processor's end of the link: it checks and decodes a frame, and has the CFAM carry it out.
import { FSI_ADDRESS_BITS, FSI_SLAVE_IDS, FSI_WORD_BYTES } from '../../hardware/fsi';
import {
  decodeCommand,
  encodeResponse,
  hasGoodCrc,
  isAccess,
  type FsiAccess,
  type FsiCommand,
  type FsiFrame,
  type FsiResponse,
} from '../../hardware/fsiFrames';
import type { Cfam } from '../processor/cfam';

export interface SlaveState {
  /** By id: the word of the last good access, which REL and SAME count from. */
  readonly lastWords: (number | undefined)[];
  /** The access that it has answered with BUSY. */
  pending: FsiAccess | undefined;
  /** What an E-POLL repeats. */
  lastResponse: FsiResponse;
}

export function initialSlaveState(): SlaveState {
  const lastWords = Array.from({ length: FSI_SLAVE_IDS }, () => undefined);
  return { lastWords, pending: undefined, lastResponse: responseWithoutData('ERRA', 0) };
}

export class FsiSlave {
  constructor(
    private readonly state: SlaveState,
    private readonly cfam: Cfam,
  ) {}

  answer(frame: FsiFrame, busy: boolean): FsiFrame {
    const command = decodeCommand(frame);
    const response =
      command && hasGoodCrc(frame)
        ? this.execute(command, busy)
        : responseWithoutData('ERRC', command?.id ?? 0);
    if (response.tag === 'ERRA' || response.tag === 'ERRC') this.reset();
    this.state.lastResponse = response;
    return encodeResponse(response);
  }

  reset(): void {
    this.state.pending = undefined;
    this.state.lastWords.fill(undefined);
  }

  private execute(command: FsiCommand, busy: boolean): FsiResponse {
    const { state } = this;
    if (command.kind === 'E-POLL') return state.lastResponse;
    if (command.kind === 'TERM') {
      this.reset();
      return responseWithoutData('ACK', command.id);
    }
    const access = isAccess(command) ? command : state.pending;
    if (!access) return responseWithoutData('ERRA', command.id);
    state.pending = busy ? access : undefined;
    return busy ? responseWithoutData('BUSY', command.id) : this.perform(access);
  }

  private perform({ kind, id, address, size, data }: FsiAccess): FsiResponse {
    const { state, cfam } = this;
    const origin = kind === 'ABS' ? id << FSI_ADDRESS_BITS : state.lastWords[id];
    if (origin === undefined) return responseWithoutData('ERRA', id);
    const word = (origin + address) & -FSI_WORD_BYTES;
    if (!cfam.accepts(word, data === undefined ? 'read' : 'write'))
      return responseWithoutData('ERRA', id);
    state.lastWords[id] = word;

    // A byte or a halfword is its part of the big-endian word.
    const shift = 8 * (word + FSI_WORD_BYTES - (origin + address + size));
    const mask = (-1 >>> (32 - 8 * size)) << shift;
    if (data === undefined)
      return { tag: 'ACK', id, data: (cfam.read(word) & mask) >>> shift, size };
    cfam.write(word, (data << shift) >>> 0, mask);
    return responseWithoutData('ACK', id);
  }
}

function responseWithoutData(tag: FsiResponse['tag'], id: number): FsiResponse {
  return { tag, id, data: 0, size: 0 };
}
