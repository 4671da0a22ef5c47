// One SPI controller as the host sees it: nine registers, some of which set the sequencer going.
import { CLOCK, Offset, RESET_STEPS, ShifterState, STATUS } from '../../hardware/registers';
import { ALL_ONES, fieldOf, type Word } from '../../hardware/word';
import type { Bus } from './bus';
import { RDR_FULL, statusWord, TDR_FULL, type ControllerState } from './controllerState';
import { Sequencer } from './sequencer';
import type { Environment } from '../environment';

const OVERRUN_FLAGS = STATUS.rdrOverrun.mask | STATUS.tdrOverrun.mask;

export class Controller {
  readonly sequencer: Sequencer;

  constructor(
    readonly state: ControllerState,
    readonly bus: Bus,
    private readonly around: Environment,
  ) {
    this.sequencer = new Sequencer(state, bus, around);
  }

  /** What a read would give, without its effects. */
  peek(offset: number): Word {
    if (offset === Offset.status) return statusWord(this.state);
    return this.state.registers[offset] ?? ALL_ONES;
  }

  /** An access only sets the sequencer `running`. Its owner then steps it until it stands. */
  read(offset: number): Word {
    if (offset === Offset.rdr) this.drainRdr();
    return this.peek(offset);
  }

  write(offset: number, value: Word): void {
    if (offset === Offset.tdr) this.fillTdr(value);
    else if (offset === Offset.clock) this.writeClock(value);
    else if (offset === Offset.status) this.writeStatus(value);
    else if (offset < Offset.status) this.state.registers[offset] = value;
  }

  private drainRdr(): void {
    const { state, around } = this;
    if (!(state.flags & RDR_FULL)) {
      if (around.target.flagsHostMistakes) state.flags |= STATUS.rdrUnderrun.mask;
      around.notify(
        'rdr-underrun',
        'RDR is read while it is empty, so the value is stale. Use `recv`, or `wait rdr_full` first.',
      );
    }
    state.flags &= ~RDR_FULL;
    if (state.shifter === ShifterState.wait) this.sequencer.start();
  }

  private fillTdr(value: Word): void {
    const { state, around } = this;
    if (state.flags & TDR_FULL) {
      if (around.target.flagsHostMistakes) state.flags |= STATUS.tdrOverrun.mask;
      around.notify(
        'tdr-overrun',
        'TDR is written while it is still full, so the word before is lost. Use `send`, or `wait tdr_empty` first.',
      );
    }
    state.registers[Offset.tdr] = value;
    state.flags |= TDR_FULL;
    state.tdrBytesTaken = 0;
    if (!around.target.stickyFlags) state.flags &= ~STATUS.tdrUnderrun.mask;
    if (state.stall === 'needs-pace') state.paceOwed = false;
    this.sequencer.start();
  }

  private writeClock(value: Word): void {
    const { registers } = this.state;
    const { clockAfterReset } = this.around.target;
    const resets =
      fieldOf(registers[Offset.clock]!, CLOCK.resetControl) === RESET_STEPS[0] &&
      fieldOf(value, CLOCK.resetControl) === RESET_STEPS[1];
    registers[Offset.clock] = resets && clockAfterReset ? clockAfterReset : value;
    if (resets && !clockAfterReset) this.sequencer.reset();
  }

  private writeStatus(value: Word): void {
    const { state } = this;
    if (this.around.target.statusWrite === 'clears') {
      state.flags &= value.hi;
      state.errors &= value.lo;
    } else {
      state.flags = (state.flags & ~OVERRUN_FLAGS) | ((value.hi << 2) & OVERRUN_FLAGS);
    }
  }
}
