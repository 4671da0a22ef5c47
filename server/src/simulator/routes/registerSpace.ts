// The 64-bit registers that lie behind a bridge, by address. The SBE sees what FSI2PIB sees.
import { registerAt } from '../../hardware/board';
import { BRIDGES, ROOT_CTRL8_SCOM, type BridgeName } from '../../hardware/fsiBridge';
import type { Word } from '../../hardware/word';
import type { System } from '../system';
import { writePortMux } from './portMux';

export class RegisterSpace {
  private readonly reach: (typeof BRIDGES)[BridgeName];

  constructor(
    bridge: BridgeName,
    private readonly board: System,
  ) {
    this.reach = BRIDGES[bridge];
  }

  /** Nothing, if no register has the address. */
  read(address: number): Word | undefined {
    const { board, reach } = this;
    const register = this.approach(address);
    if (register) return board.read(register.engine, register.offset, reach.side);
    const isMux = reach.side === 'pib' && address === ROOT_CTRL8_SCOM.value;
    return isMux ? { hi: board.state.portMux | 0, lo: 0 } : undefined;
  }

  /** False if no register has the address. */
  write(address: number, value: Word): boolean {
    const { board, reach } = this;
    const register = this.approach(address);
    if (!register) {
      return reach.side === 'pib' && writePortMux(board, ROOT_CTRL8_SCOM, address, value.hi);
    }
    board.write(register.engine, register.offset, value, reach.side);
    return true;
  }

  private approach(address: number): ReturnType<typeof registerAt> {
    const register = registerAt(address, this.reach.base);
    if (!register || register.engine >= this.reach.engines) return undefined;
    // A retry reaches a register twice in one host action, and the sequencer runs in between.
    this.board.controller(register.engine).sequencer.settle();
    return register;
  }
}
