// The eight-slot sequencer: one method for each opcode.
import { IDLE_MOSI, SCOM_ACCESS_NS } from '../../hardware/board';
import { operandOf, Operation, operationOf } from '../../hardware/opcodes';
import {
  CLOCK,
  COUNTER,
  MM,
  Offset,
  SequencerState,
  ShifterState,
  SLOT_COUNT,
  STATUS,
  type EccMode,
  type Field,
} from '../../hardware/registers';
import { eccModeOf, isPaced, shiftOf, type Shift } from '../../hardware/shift';
import { byteOf, fieldOf, WORD_BYTES, type Word } from '../../hardware/word';
import type { Environment } from '../events';
import type { SequencerFailure } from '../notices';
import type { Bus } from './bus';
import {
  isIdleState,
  RDR_FULL,
  TDR_FULL,
  type ControllerState,
  type Stall,
} from './controllerState';
import { Receiver } from './receiver';

/** A shift opcode, worked out from the registers that it names. */
interface DecodedShift extends Shift {
  readonly byte: number;
  readonly counter: Word;
  readonly clock: Word;
  readonly ecc: EccMode;
  readonly divider: number;
}

function decodeShift(byte: number, counter: Word, clock: Word): DecodedShift {
  const ecc = eccModeOf(clock);
  const { askedBits, bytes, transmits, receives } = shiftOf(byte, counter, ecc);
  const divider = fieldOf(clock, CLOCK.divider);
  return { askedBits, bytes, transmits, receives, byte, counter, clock, ecc, divider };
}

export class Sequencer {
  private readonly receiver: Receiver;
  /** By slot. The registers seldom change between one transaction and the next. */
  private readonly decoded = Array.from(
    { length: SLOT_COUNT },
    (): DecodedShift | undefined => undefined,
  );

  constructor(
    private readonly state: ControllerState,
    private readonly bus: Bus,
    private readonly system: Environment,
  ) {
    this.receiver = new Receiver(state, bus, system);
  }

  /** The byte at the index. */
  get opcode(): number {
    return byteOf(this.register(Offset.seq), this.state.index);
  }

  start(): void {
    const { state } = this;
    const { target } = this.system;
    if (isIdleState(state.sequencer)) state.index = 0;
    if (!target.stickyFlags) state.errors &= ~target.sequencerErrorFlag.mask;
    state.sequencer = SequencerState.execute;
    if (!state.running) state.timeNs = this.system.timeNs;
    state.running = true;
    state.stall = undefined;
  }

  reset(): void {
    this.finish();
    this.state.index = 0;
    this.state.joined = false;
    this.state.paceOwed = false;
    this.state.n1SinceSelect = false;
    this.bus.abort();
  }

  /** Tries the opcode at the index. Call it only while `running`. */
  step(): void {
    const { state } = this;
    const { busyUntilNs } = state;
    this.execute(this.opcode);
    // With `overlap` timing, a step that sets no new end time has completed the opcode in progress.
    if (state.busyUntilNs === busyUntilNs) state.busyUntilNs = 0;
    state.retrying = state.stall !== undefined || state.busyUntilNs > 0;
  }

  private execute(byte: number): void {
    const operation = operationOf(byte);
    // An N1 joins only with the N2 right after it, and a write to `seq` may have replaced that.
    if (operation !== Operation.shiftN2) this.state.joined = false;
    switch (operation) {
      case Operation.stop:
        this.finish();
        break;
      case Operation.select:
        this.select(operandOf(byte));
        break;
      case Operation.shiftN1:
        this.shiftN1(byte);
        break;
      case Operation.shiftN2:
        this.shiftN2(byte);
        break;
      case Operation.bneRdr:
      case Operation.bneInc1:
      case Operation.bneInc2:
        this.branch(operation, operandOf(byte));
        break;
      default:
        this.advance();
    }
  }

  private select(mask: number): void {
    const { state } = this;
    const { target } = this.system;
    if (mask === 0) {
      this.bus.release();
      state.shifter = ShifterState.done;
      this.advance();
    } else if (target.selectMasks.includes(mask)) {
      this.bus.select(mask);
      state.shifter = ShifterState.start;
      state.n1SinceSelect = false;
      this.advance();
    } else {
      state.shifter = ShifterState.idle;
      this.fail('bad-select', target.selectErrorFlag);
    }
  }

  private shiftN1(byte: number): void {
    const { state } = this;
    const shift = this.decode(byte);
    if (state.shifter === ShifterState.idle || state.shifter === ShifterState.done) {
      this.sequencerError('no-select');
    } else if (shift.transmits && !(state.flags & TDR_FULL)) {
      this.stall('needs-tdr');
    } else if (shift.receives && !shift.transmits && state.flags & RDR_FULL) {
      this.stall('needs-empty-rdr');
    } else {
      state.shifter = ShifterState.n1;
      state.n1SinceSelect = true;
      state.paceOwed = isPaced(shift.counter);
      this.shift(shift, 0, this.isN2(state.index + 1));
    }
  }

  private shiftN2(byte: number): void {
    const { state } = this;
    const shift = this.decode(byte);
    if (!state.n1SinceSelect) {
      this.sequencerError('no-n1');
      return;
    }
    state.shifter = ShifterState.n2;
    if (state.paceOwed) {
      state.flags |= STATUS.tdrUnderrun.mask;
      this.halt('needs-pace');
    } else if (shift.receives && state.flags & RDR_FULL) {
      this.stall('needs-empty-rdr');
    } else {
      this.shift(shift, state.joined ? state.joinOffset : 0, false);
    }
  }

  private decode(byte: number): DecodedShift {
    const counter = this.register(Offset.counter);
    const clock = this.register(Offset.clock);
    const known = this.decoded[this.state.index];
    if (known?.byte === byte && known.counter === counter && known.clock === clock) return known;
    return (this.decoded[this.state.index] = decodeShift(byte, counter, clock));
  }

  /** Moves the bytes, from TDR byte `from` on. If it `joins`, the next opcode delivers them. */
  private shift(shift: DecodedShift, from: number, joins: boolean): void {
    const { state, bus } = this;
    const { divider, ecc } = shift;
    if (this.system.overlaps && this.begins(bus.durationOf(shift.bytes, divider))) return;
    const { mosi, miso } = bus.transfer;
    const tdr = this.register(Offset.tdr);
    const end = shift.transmits ? Math.min(from + shift.bytes, WORD_BYTES) : from;
    for (let i = from; i < end; i++) mosi[i - from] = byteOf(tdr, i);
    for (let i = end - from; i < shift.bytes; i++) mosi[i] = IDLE_MOSI;
    if (shift.bytes > 0) bus.shift(shift.bytes, divider, shift.receives);
    if (shift.transmits) {
      state.flags &= ~TDR_FULL;
      state.tdrBytesTaken = Math.max(state.tdrBytesTaken, end);
    }
    const received = shift.receives ? shift.bytes : 0;
    if (joins) this.receiver.hold(miso, received);
    else this.receiver.deliver(miso, received, ecc);
    state.joined = joins;
    state.joinOffset = end;
    this.advance();
  }

  /**
   * With `overlap` timing, an opcode that takes time is tried twice. The first try only notes when
   * it will end, and returns true. The second comes once the host has got that far, and does the work.
   */
  private begins(ns: number): boolean {
    const { state } = this;
    if (ns === 0 || state.busyUntilNs > 0) return false;
    state.busyUntilNs = this.system.timeNs + ns;
    state.opcodesInARow = 0;
    return true;
  }

  private branch(operation: number, index: number): void {
    if (index >= SLOT_COUNT) {
      this.sequencerError('bad-branch');
    } else if (operation === Operation.bneRdr) {
      this.branchUnlessMatch(index);
    } else if (this.system.target.secure) {
      this.refuseLoop();
    } else if (operation === Operation.bneInc1) {
      this.branchUnlessCounted(0, COUNTER.compare1, index);
    } else {
      this.branchUnlessCounted(1, COUNTER.compare2, index);
    }
  }

  private branchUnlessMatch(index: number): void {
    const { state } = this;
    if (!(state.flags & RDR_FULL)) {
      this.stall('needs-full-rdr');
      return;
    }
    if (this.system.overlaps) {
      // For the length of one access, the host can see the byte that is about to be compared.
      if (this.begins(SCOM_ACCESS_NS)) return;
      this.system.spend(SCOM_ACCESS_NS);
    }
    state.flags &= ~RDR_FULL;
    const mm = this.register(Offset.mm);
    const differing = (this.register(Offset.rdr).lo & 0xffff) ^ fieldOf(mm, MM.matchValue);
    if ((differing & ~fieldOf(mm, MM.matchIgnore)) === 0) {
      state.missesInARow = 0;
      this.advance();
    } else {
      state.index = index;
      if (++state.missesInARow >= this.system.target.missLimit) this.halt('missed-too-often');
    }
  }

  private branchUnlessCounted(loop: 0 | 1, compare: Field, index: number): void {
    const { state } = this;
    if (state.loopCounters[loop] === fieldOf(this.register(Offset.counter), compare)) {
      this.advance();
    } else {
      state.loopCounters[loop] = (state.loopCounters[loop] + 1) & 0xff;
      state.index = index;
    }
  }

  private advance(): void {
    if (++this.state.index < SLOT_COUNT) return;
    this.state.index = 0;
    this.finish();
  }

  private finish(): void {
    const { state } = this;
    state.sequencer = SequencerState.idle;
    state.shifter = ShifterState.idle;
    state.loopCounters[0] = state.loopCounters[1] = 0;
    state.running = state.retrying = false;
    state.busyUntilNs = 0;
    state.stall = undefined;
  }

  private stall(reason: Stall): void {
    this.state.shifter = ShifterState.wait;
    this.halt(reason);
  }

  private halt(reason: Stall): void {
    this.state.running = false;
    this.state.stall = reason;
  }

  private sequencerError(cause: SequencerFailure): void {
    this.fail(cause, this.system.target.sequencerErrorFlag);
  }

  private fail(cause: SequencerFailure, flag: Field | undefined): void {
    const { state, opcode } = this;
    state.errors |= flag?.mask ?? 0;
    this.halt('error');
    this.bus.notify({ code: 'sequencer-error', cause, index: state.index, opcode });
  }

  /** How the chip reacts is not public, so this halts and sets no status bit. */
  private refuseLoop(): void {
    this.halt('error');
    this.bus.notify({ code: 'secure-loop', index: this.state.index, opcode: this.opcode });
  }

  private isN2(index: number): boolean {
    const seq = this.register(Offset.seq);
    return index < SLOT_COUNT && operationOf(byteOf(seq, index)) === Operation.shiftN2;
  }

  private register(offset: number): Word {
    return this.state.registers[offset]!;
  }
}
