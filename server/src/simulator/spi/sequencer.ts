// The eight-slot sequencer: one method for each opcode.
import { IDLE_MOSI } from '../../hardware/board';
import { listed } from '../../hardware/notation';
import { opcodeText, operandOf, Operation, operationOf } from '../../hardware/opcodes';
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
import type { Bus } from './bus';
import {
  isIdleState,
  RDR_FULL,
  TDR_FULL,
  type ControllerState,
  type Stall,
} from './controllerState';
import { Receiver } from './receiver';
import type { Environment } from '../environment';

/** The simulator's guard against a sequence that never ends. The chip has none. */
export const OPCODES_PER_ACCESS = 100_000;

export class Sequencer {
  private readonly receiver: Receiver;

  constructor(
    private readonly state: ControllerState,
    private readonly bus: Bus,
    private readonly around: Environment,
  ) {
    this.receiver = new Receiver(state, around);
  }

  /** The byte at the index. */
  get opcode(): number {
    return byteOf(this.register(Offset.seq), this.state.index);
  }

  start(): void {
    const { state } = this;
    const { target } = this.around;
    if (isIdleState(state.sequencer)) state.index = 0;
    if (!target.stickyFlags) state.errors &= ~target.sequencerErrorFlag.mask;
    state.sequencer = SequencerState.execute;
    state.running = true;
    state.stall = undefined;
  }

  /** Runs until it finishes, stalls or halts, or has had its share of opcodes for one access. */
  settle(): void {
    for (let left = OPCODES_PER_ACCESS; this.state.running && left > 0; left--) this.step();
  }

  reset(): void {
    this.finish();
    this.state.index = 0;
    this.state.joined = false;
    this.state.paceOwed = false;
    this.bus.release();
  }

  /** Tries the opcode at the index. Call it only while `running`. */
  step(): void {
    const byte = this.opcode;
    const operation = operationOf(byte);
    // A join lasts only as far as its N2, which a write to `seq` may have replaced.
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
    const { target } = this.around;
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
      const masks = listed(target.selectMasks.map(String));
      this.fail(`is not a mask that ${target.name} takes. Use ${masks}`, target.selectErrorFlag);
    }
  }

  private shiftN1(byte: number): void {
    const { state } = this;
    const counter = this.register(Offset.counter);
    const ecc = eccModeOf(this.register(Offset.clock));
    const shift = shiftOf(byte, counter, ecc);
    if (state.shifter === ShifterState.idle || state.shifter === ShifterState.done) {
      this.sequencerError('has no device to shift to. Put a `select` before it');
    } else if (shift.transmits && !(state.flags & TDR_FULL)) {
      this.stall('needs-tdr');
    } else if (shift.receives && !shift.transmits && state.flags & RDR_FULL) {
      this.stall('needs-empty-rdr');
    } else {
      state.shifter = ShifterState.n1;
      state.n1SinceSelect = true;
      state.paceOwed = isPaced(counter);
      this.shift(shift, 0, ecc, this.isN2(state.index + 1));
    }
  }

  private shiftN2(byte: number): void {
    const { state } = this;
    const ecc = eccModeOf(this.register(Offset.clock));
    const shift = shiftOf(byte, this.register(Offset.counter), ecc);
    if (!state.n1SinceSelect) {
      this.sequencerError('comes with no `shift_n1` since `select`. Put one before it');
      return;
    }
    state.shifter = ShifterState.n2;
    if (state.paceOwed) {
      state.flags |= STATUS.tdrUnderrun.mask;
      this.halt('needs-pace');
    } else if (shift.receives && state.flags & RDR_FULL) {
      this.stall('needs-empty-rdr');
    } else {
      this.shift(shift, state.joined ? state.joinOffset : 0, ecc, false);
    }
  }

  /** Moves the bytes, from TDR byte `from` on. If it `joins`, the next opcode delivers them. */
  private shift(shift: Shift, from: number, ecc: EccMode, joins: boolean): void {
    const { state, bus } = this;
    const { mosi, miso } = bus.transfer;
    const tdr = this.register(Offset.tdr);
    const end = shift.transmits ? Math.min(from + shift.bytes, WORD_BYTES) : from;
    for (let i = 0; i < shift.bytes; i++) {
      mosi[i] = from + i < end ? byteOf(tdr, from + i) : IDLE_MOSI;
    }
    if (shift.bytes > 0) {
      bus.shift(shift.bytes, fieldOf(this.register(Offset.clock), CLOCK.divider));
    }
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

  private branch(operation: number, index: number): void {
    if (index >= SLOT_COUNT) {
      this.sequencerError(`branches past the last opcode. The highest index is ${SLOT_COUNT - 1}`);
    } else if (operation === Operation.bneRdr) {
      this.branchUnlessMatch(index);
    } else if (this.around.target.secure) {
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
    state.flags &= ~RDR_FULL;
    const mm = this.register(Offset.mm);
    const differing = (this.register(Offset.rdr).lo & 0xffff) ^ fieldOf(mm, MM.matchValue);
    if ((differing & ~fieldOf(mm, MM.matchIgnore)) === 0) {
      state.missesInARow = 0;
      this.advance();
    } else {
      state.index = index;
      if (++state.missesInARow >= this.around.target.missLimit) this.halt('missed-too-often');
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
    state.running = false;
    state.stall = undefined;
  }

  private stall(hold: Stall): void {
    this.state.shifter = ShifterState.wait;
    this.halt(hold);
  }

  private halt(hold: Stall): void {
    this.state.running = false;
    this.state.stall = hold;
  }

  private sequencerError(complaint: string): void {
    this.fail(complaint, this.around.target.sequencerErrorFlag);
  }

  private fail(complaint: string, flag: Field | undefined): void {
    this.state.errors |= flag?.mask ?? 0;
    this.halt('error');
    this.around.notify('sequencer-error', `The sequencer halts: ${this.here()} ${complaint}.`);
  }

  /** How the chip reacts is not public, so this halts and sets no status bit. */
  private refuseLoop(): void {
    this.halt('error');
    this.around.notify(
      'secure-loop',
      `Secure mode forbids counted loops, such as ${this.here()}. Unroll it, or repeat the transaction from the host.`,
    );
  }

  private here(): string {
    return `\`${opcodeText(this.opcode)}\` at index ${this.state.index}`;
  }

  private isN2(index: number): boolean {
    const seq = this.register(Offset.seq);
    return index < SLOT_COUNT && operationOf(byteOf(seq, index)) === Operation.shiftN2;
  }

  private register(offset: number): Word {
    return this.state.registers[offset]!;
  }
}
