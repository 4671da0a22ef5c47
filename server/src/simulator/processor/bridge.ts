// FSI2PIB or FSI2SPI, as the CFAM sees it.
import {
  BRIDGE_REGISTER,
  BRIDGE_WRITE,
  bridgeFailure,
  BRIDGES,
  PIB_OFFLINE,
  type BridgeName,
} from '../../hardware/fsiBridge';
import { PIB_CODE_OF } from '../addressMap';
import { initialBridgeState, type BridgeState, type Pib, type ProcessorState } from './state';

export class Bridge {
  private readonly state: BridgeState;

  constructor(
    private readonly name: BridgeName,
    private readonly processor: ProcessorState,
    private readonly pib: Pib,
  ) {
    this.state = processor.bridges[name];
  }

  read(offset: number): number {
    const { data, command, status } = this.state;
    switch (offset) {
      case BRIDGE_REGISTER.dataHigh:
        return data.hi;
      case BRIDGE_REGISTER.dataLow:
        return data.lo;
      case BRIDGE_REGISTER.command:
        return command;
      case BRIDGE_REGISTER.status:
        return status;
      default:
        return 0;
    }
  }

  write(offset: number, value: number): void {
    const { state } = this;
    switch (offset) {
      case BRIDGE_REGISTER.dataHigh:
        state.data = { hi: value | 0, lo: state.data.lo };
        break;
      case BRIDGE_REGISTER.dataLow:
        state.data = { hi: state.data.hi, lo: value | 0 };
        break;
      case BRIDGE_REGISTER.command:
        state.command = value;
        state.status = this.perform(value);
        break;
      case BRIDGE_REGISTER.reset:
        Object.assign(state, initialBridgeState());
        break;
      case BRIDGE_REGISTER.status:
        state.status = 0;
        break;
    }
  }

  /** Gives the new status. */
  private perform(command: number): number {
    const { state, pib } = this;
    const { side } = BRIDGES[this.name];
    if (side === 'pib' && this.processor.power === 'off') return bridgeFailure(PIB_OFFLINE);
    const written = command & BRIDGE_WRITE ? state.data : undefined;
    const result = pib.access(undefined, side, command & ~BRIDGE_WRITE, written);
    if (typeof result === 'string') return bridgeFailure(PIB_CODE_OF[result]);
    state.data = result;
    return 0;
  }
}
