// The BMC's end of the link: it picks the shortest form of a command, and polls and resends.
import { FSI_ADDRESS_BITS, FSI_DELAY, FSI_RETRY_LIMITS, FSI_WORD_BYTES } from '../../hardware/fsi';
import {
  formFor,
  type FsiAccess,
  type FsiCommand,
  type FsiResponse,
} from '../../hardware/fsiFrames';
import type { FsiWire } from './fsiWire';

export interface MasterState {
  /** The address of the last access, if that went well. */
  lastWord: number | undefined;
}

/** The answer that made the master give up. */
export type FsiFailure = 'BUSY' | 'ERRA' | 'ERRC' | 'bad CRC';

export class FsiMaster {
  constructor(
    private readonly state: MasterState,
    private readonly wire: FsiWire,
  ) {}

  /** Writes `data` if there is any. Else it reads, and gives the word. */
  access(address: number, data?: number): number | FsiFailure {
    for (let sends = 0; sends < FSI_RETRY_LIMITS.sends; sends++) {
      const response = this.sendAndPoll(this.commandFor(address, data), address);
      this.state.lastWord = response?.tag === 'ACK' ? address : undefined;
      if (!response) return 'bad CRC';
      if (response.tag === 'ACK') return response.data;
      if (response.tag === 'BUSY') this.terminate();
      if (response.tag !== 'ERRC') return response.tag;
    }
    return 'ERRC';
  }

  /** Makes the slave drop the command that it is working on. */
  terminate(): boolean {
    this.state.lastWord = undefined;
    return this.sendAndPoll({ kind: 'TERM', id: 0 }, 0)?.tag === 'ACK';
  }

  sendBreak(): void {
    this.state.lastWord = undefined;
    this.wire.sendBreak();
  }

  private commandFor(address: number, data: number | undefined): FsiAccess {
    const { lastWord } = this.state;
    const id = address >>> FSI_ADDRESS_BITS;
    const sameId = lastWord !== undefined && lastWord >>> FSI_ADDRESS_BITS === id;
    const distance = sameId ? address - lastWord : Infinity;
    const kind = formFor(distance);
    const place = kind === 'ABS' ? address - (id << FSI_ADDRESS_BITS) : distance;
    return { kind, id, address: place, size: FSI_WORD_BYTES, data };
  }

  /** Sends a command, and polls for as long as it may until a clear answer comes. */
  private sendAndPoll(command: FsiCommand, address: number): FsiResponse | undefined {
    const { wire } = this;
    let { ePolls, dPolls } = FSI_RETRY_LIMITS;
    let response = wire.exchange(command, address);
    while (response ? response.tag === 'BUSY' && dPolls-- > 0 : ePolls-- > 0) {
      wire.idle(FSI_DELAY.poll);
      response = wire.exchange({ kind: response ? 'D-POLL' : 'E-POLL', id: command.id }, address);
    }
    wire.idle(FSI_DELAY.send);
    return response;
  }
}
