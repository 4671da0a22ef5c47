// FSI2PIB or FSI2SPI, as the CFAM sees it.
import { BRIDGE_REGISTER, BRIDGE_UNMAPPED, BRIDGE_WRITE } from '../../hardware/fsiBridge';
import { ZERO, type Word } from '../../hardware/word';
import type { RegisterSpace } from '../routes/registerSpace';

export interface BridgeState {
  data: Word;
  command: number;
  /** Of the latest command. */
  status: number;
}

export function initialBridgeState(): BridgeState {
  return { data: ZERO, command: 0, status: 0 };
}

export class Bridge {
  constructor(
    private readonly state: BridgeState,
    private readonly registers: RegisterSpace,
  ) {}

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
        state.status = this.perform(value) ? 0 : BRIDGE_UNMAPPED;
        break;
      case BRIDGE_REGISTER.reset:
        Object.assign(state, initialBridgeState());
        break;
      case BRIDGE_REGISTER.status:
        state.status = 0;
        break;
    }
  }

  private perform(command: number): boolean {
    const { state, registers } = this;
    const address = command & ~BRIDGE_WRITE;
    if (command & BRIDGE_WRITE) return registers.write(address, state.data);
    const value = registers.read(address);
    if (value) state.data = value;
    return value !== undefined;
  }
}
