// The CFAM: it hands each word access to the engine that has the address.
import { ROOT_CTRL8 } from '../../hardware/board';
import { FSI_WORD_BYTES } from '../../hardware/fsi';
import type { BridgeName } from '../../hardware/fsiBridge';
import {
  CFAM_SLOT_BYTES,
  cfamEngineAt,
  CONFIGURATION_TABLE,
  SLAVE_MODE,
  SLAVE_REGISTER,
} from '../../hardware/fsiCfam';
import { SBE_READY, SBE_STATE_REGISTER } from '../../hardware/sbeFifo';
import type { System } from '../system';
import { Bridge, initialBridgeState, type BridgeState } from './bridge';
import { writePortMux } from '../routes/portMux';
import { RegisterSpace } from '../routes/registerSpace';
import { Sbe } from './sbe';
import { initialSbeFifoState, SbeFifo, type SbeFifoState } from './sbeFifo';

export interface CfamState {
  /** By address: the registers that only keep what was written. The others of their kind are 0. */
  readonly stored: Record<number, number>;
  readonly bridges: Readonly<Record<BridgeName, BridgeState>>;
  readonly sbeFifo: SbeFifoState;
}

export function initialCfamState(): CfamState {
  return {
    stored: { [SLAVE_REGISTER.mode]: SLAVE_MODE, [SBE_STATE_REGISTER]: SBE_READY },
    bridges: { FSI2PIB: initialBridgeState(), FSI2SPI: initialBridgeState() },
    sbeFifo: initialSbeFifoState(),
  };
}

export class Cfam {
  private readonly bridges: Readonly<Record<BridgeName, Bridge>>;
  private readonly sbeFifo: SbeFifo;

  constructor(
    private readonly state: CfamState,
    private readonly board: System,
  ) {
    const pib = new RegisterSpace('FSI2PIB', board);
    this.bridges = {
      FSI2PIB: new Bridge(state.bridges.FSI2PIB, pib),
      FSI2SPI: new Bridge(state.bridges.FSI2SPI, new RegisterSpace('FSI2SPI', board)),
    };
    this.sbeFifo = new SbeFifo(state.sbeFifo, new Sbe(pib, board));
  }

  accepts(address: number, access: 'read' | 'write'): boolean {
    const engine = cfamEngineAt(address);
    return engine === 'SBE FIFO' ? this.sbeFifo.accepts(address, access) : engine !== 'gap';
  }

  read(address: number): number {
    const engine = cfamEngineAt(address);
    switch (engine) {
      case 'configuration table':
        return CONFIGURATION_TABLE[address / FSI_WORD_BYTES] ?? 0;
      case 'FSI2PIB':
      case 'FSI2SPI':
        return this.bridges[engine].read(address % CFAM_SLOT_BYTES);
      case 'SBE FIFO':
        return this.sbeFifo.read(address);
      default:
        if (address === ROOT_CTRL8.value) return this.board.state.portMux;
        return this.state.stored[address] ?? 0;
    }
  }

  /** `mask` has the bytes of `value` that were sent. The others are 0. */
  write(address: number, value: number, mask: number): void {
    const engine = cfamEngineAt(address);
    switch (engine) {
      case 'FSI2PIB':
      case 'FSI2SPI':
        this.bridges[engine].write(address % CFAM_SLOT_BYTES, value);
        break;
      case 'SBE FIFO':
        this.sbeFifo.write(address, value);
        break;
      case 'slave':
      case 'scratchpad':
      case 'mailbox':
        this.store(address, ((this.read(address) & ~mask) | value) >>> 0);
        break;
      default:
      // The table is read-only, and the other engines are not modelled.
    }
  }

  private store(address: number, value: number): void {
    // Which bit tells of which error is not public, so these two have nothing to tell.
    if (address === SLAVE_REGISTER.conditions || address === SLAVE_REGISTER.status) return;
    if (!writePortMux(this.board, ROOT_CTRL8, address, value)) this.state.stored[address] = value;
  }
}
