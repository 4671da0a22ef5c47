// The CFAM: it hands each word access to the engine that has the address.
import { ROOT_CTRL8, type MuxOperation } from '../../hardware/board';
import { FSI_WORD_BYTES } from '../../hardware/fsi';
import type { BridgeName } from '../../hardware/fsiBridge';
import {
  CFAM_SLOT_BYTES,
  cfamEngineAt,
  CONFIGURATION_TABLE,
  SLAVE_REGISTER,
} from '../../hardware/fsiCfam';
import type { Environment } from '../events';
import { Bridge } from './bridge';
import { Sbe } from './sbe';
import { SbeFifo } from './sbeFifo';
import { switchPortMux, type Pib, type ProcessorState } from './state';

const MUX_OPERATIONS = new Map<number, MuxOperation>([
  [ROOT_CTRL8.value, 'value'],
  [ROOT_CTRL8.set, 'set'],
  [ROOT_CTRL8.clear, 'clear'],
]);

export class Cfam {
  private readonly bridges: Readonly<Record<BridgeName, Bridge>>;
  private readonly sbeFifo: SbeFifo;

  constructor(
    private readonly state: ProcessorState,
    pib: Pib,
    system: Environment,
  ) {
    const bridge = (name: BridgeName): Bridge => new Bridge(name, state, pib);
    this.bridges = { FSI2PIB: bridge('FSI2PIB'), FSI2SPI: bridge('FSI2SPI') };
    this.sbeFifo = new SbeFifo(state.sbeFifo, new Sbe({ processor: state, pib, system }));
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
        if (address === ROOT_CTRL8.value) return this.state.portMux;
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
    // The meaning of their bits is not public, so these two registers always read 0.
    if (address === SLAVE_REGISTER.conditions || address === SLAVE_REGISTER.status) return;
    const operation = MUX_OPERATIONS.get(address);
    if (operation) switchPortMux(this.state, operation, value);
    else this.state.stored[address] = value;
  }
}
