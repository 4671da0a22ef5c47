// One SPI controller as the host sees it: nine registers, some of which set the sequencer going.
//
//   host ─► TDR (transmit data) ─► shifter ─► MOSI      seq ─────┐
//   host ◄─ RDR (receive data) ◄─ ECC ◄────── MISO      counter ─┼─► sequencer ─► select lines
//   host ◄─ status                                      mm ──────┘
//
// docs/controller.md gives the sources of this model, and says what in it is assumed.
import {
  CLOCK,
  CONFIG,
  lockOwner,
  Offset,
  RESET_STEPS,
  ShifterState,
  STATUS,
} from '../../hardware/registers';
import { ALL_ONES, fieldOf, withField, type Word } from '../../hardware/word';
import type { Bus } from './bus';
import { RDR_FULL, statusWord, TDR_FULL, type ControllerState } from './controllerState';
import { Sequencer } from './sequencer';
import { sideOf, type Side } from '../../hardware/board';
import type { Environment } from '../events';

const OVERRUN_FLAGS = STATUS.rdrOverrun.mask | STATUS.tdrOverrun.mask;

export class Controller {
  readonly sequencer: Sequencer;

  constructor(
    readonly state: ControllerState,
    readonly bus: Bus,
    private readonly system: Environment,
  ) {
    this.sequencer = new Sequencer(state, bus, system);
  }

  /** What a read would give, without its effects. */
  peek(offset: number): Word {
    if (offset === Offset.status) return statusWord(this.state);
    return this.state.registers[offset] ?? ALL_ONES;
  }

  /** Whether the lock lets this write through. If not, that is a notice. */
  admits(master: number, offset: number, value: Word): boolean {
    const owner = lockOwner(this.state.registers[Offset.config]!);
    if (owner === undefined || owner === master || !this.system.target.shared) return true;
    // Any master may break the lock, by clearing its bit and naming its owner.
    const names = fieldOf(value, CONFIG.owner) === owner;
    if (offset === Offset.config && lockOwner(value) === undefined && names) return true;
    this.bus.notify({ code: 'locked', offset, master, owner });
    return false;
  }

  /**
   * Call it before a write of TDR. Both sides of the port mux reach the registers, but an access that
   * moves a transfer on reaches the wires only from the side that the mux selects.
   */
  connect(side: Side, portMux: number): void {
    const { state, bus } = this;
    bus.state.side = side;
    bus.state.connected = side === sideOf(portMux, bus.engine);
    if (bus.state.connected) return;
    state.errors |= STATUS.portMuxError.mask;
    bus.notify({ code: 'port-mux', side });
  }

  /** The effects of reading RDR, which is the only register whose read has any. */
  drainRdr(side: Side, portMux: number): void {
    const { state, system, bus } = this;
    // The mux may have been switched since the transfer that this read resumes began.
    if (state.stall === 'needs-empty-rdr' && bus.state.connected) this.connect(side, portMux);
    if (!(state.flags & RDR_FULL)) {
      if (system.target.flagsHostMistakes) state.flags |= STATUS.rdrUnderrun.mask;
      bus.notify({ code: 'rdr-underrun' });
    }
    state.flags &= ~RDR_FULL;
    if (state.shifter === ShifterState.wait) this.sequencer.start();
  }

  write(offset: number, value: Word, master: number): void {
    if (offset === Offset.tdr) this.fillTdr(value);
    else if (offset === Offset.clock) this.writeClock(value);
    else if (offset === Offset.config) this.writeConfig(value, master);
    else if (offset === Offset.status) this.writeStatus(value);
    else if (offset < Offset.status) this.state.registers[offset] = value;
  }

  private fillTdr(value: Word): void {
    const { state, system } = this;
    if (state.flags & TDR_FULL) {
      if (system.target.flagsHostMistakes) state.flags |= STATUS.tdrOverrun.mask;
      this.bus.notify({ code: 'tdr-overrun' });
    }
    state.registers[Offset.tdr] = value;
    state.flags |= TDR_FULL;
    state.tdrBytesTaken = 0;
    if (!system.target.stickyFlags) state.flags &= ~STATUS.tdrUnderrun.mask;
    if (state.stall === 'needs-pace') state.paceOwed = false;
    this.sequencer.start();
  }

  private writeClock(value: Word): void {
    const { registers } = this.state;
    const { clockAfterReset } = this.system.target;
    const resets =
      fieldOf(registers[Offset.clock]!, CLOCK.resetControl) === RESET_STEPS[0] &&
      fieldOf(value, CLOCK.resetControl) === RESET_STEPS[1];
    registers[Offset.clock] = resets && clockAfterReset ? clockAfterReset : value;
    if (resets && !clockAfterReset) this.sequencer.reset();
  }

  private writeConfig(value: Word, master: number): void {
    const owner = fieldOf(value, CONFIG.lock) === 1 ? master : 0;
    const isFilledIn = this.system.target.shared;
    this.state.registers[Offset.config] = isFilledIn
      ? withField(value, CONFIG.owner, owner)
      : value;
  }

  private writeStatus(value: Word): void {
    const { state } = this;
    if (this.system.target.statusWrite === 'clears') {
      state.flags &= value.hi;
      state.errors &= value.lo;
    } else {
      state.flags = (state.flags & ~OVERRUN_FLAGS) | ((value.hi << 2) & OVERRUN_FLAGS);
    }
  }
}
