// What follows from a controller's registers: its slots, its loops, and the shifts that come next.
import {
  operandOf,
  opcodesOf,
  Operation,
  operationOf,
  isBranch,
} from '../../../server/src/hardware/opcodes';
import {
  COUNTER,
  MM,
  Offset,
  SLOT_COUNT,
  STATUS,
  type Field,
} from '../../../server/src/hardware/registers';
import {
  eccModeOf,
  isPaced,
  segmentOf,
  shiftOf,
  type Shift,
} from '../../../server/src/hardware/shift';
import { fieldOf, WORD_BYTES } from '../../../server/src/hardware/word';
import type { ControllerSnapshot } from '../../../server/src/protocol/panelsController';

export interface UpcomingShift extends Shift {
  index: number;
  opcode: number;
  /** It transmits the TDR bytes from `tdrStart` up to, but not including, `tdrEnd`. */
  tdrStart: number;
  tdrEnd: number;
  /** How many bytes it puts into RDR, with those that a joined N1 has received for it. */
  rdrBytes: number;
}

export interface CountedLoop {
  /** Counted from 1. */
  pass: number;
  passes: number;
}

export class ControllerModel {
  readonly opcodes: number[];
  /** The slot that the sequencer stands on. While it is idle, this is where it will start. */
  readonly index: number;
  readonly isIdle: boolean;
  readonly isPaced: boolean;

  constructor(readonly snapshot: ControllerSnapshot) {
    this.opcodes = opcodesOf(snapshot.registers[Offset.seq]!);
    this.isIdle = snapshot.activity === 'idle';
    this.index = this.isIdle ? 0 : this.field(Offset.status, STATUS.index);
    this.isPaced = isPaced(snapshot.registers[Offset.counter]!);
  }

  get opcode(): number {
    return this.opcodes[this.index]!;
  }

  field(offset: number, field: Field): number {
    return fieldOf(this.snapshot.registers[offset]!, field);
  }

  hasFlag(flag: Field): boolean {
    return this.field(Offset.status, flag) !== 0;
  }

  shiftAt(index: number): Shift | undefined {
    const { registers } = this.snapshot;
    const opcode = this.opcodes[index] ?? 0;
    const ecc = eccModeOf(registers[Offset.clock]!);
    return segmentOf(opcode) && shiftOf(opcode, registers[Offset.counter]!, ecc);
  }

  /** The loop that ends in this slot, if the slot holds `bne_inc1` or `bne_inc2`. */
  loopAt(index: number): CountedLoop | undefined {
    const operation = operationOf(this.opcodes[index]!);
    if (operation !== Operation.bneInc1 && operation !== Operation.bneInc2) return undefined;
    const isFirst = operation === Operation.bneInc1;
    const count = this.snapshot.loopCounters[isFirst ? 0 : 1];
    const compare = this.field(Offset.counter, isFirst ? COUNTER.compare1 : COUNTER.compare2);
    // The counter has 8 bits, so one that has passed its compare value goes all the way round.
    return { pass: count + 1, passes: count + 1 + ((compare - count) & 0xff) };
  }

  /** The slot that a branch goes to. */
  targetAt(index: number): number | undefined {
    const opcode = this.opcodes[index]!;
    return isBranch(opcode) && operandOf(opcode) < SLOT_COUNT ? operandOf(opcode) : undefined;
  }

  /** Whether the sequencer is between the two ends of this branch. */
  isWithin(index: number): boolean {
    const target = this.targetAt(index) ?? Infinity;
    return !this.isIdle && target <= this.index && this.index <= index;
  }

  /** The slots in front of which pacing stops the sequencer: each first N2 after an N1. */
  get gates(): number[] {
    const gates: number[] = [];
    let followsN1 = false;
    for (const [index, opcode] of this.opcodes.entries()) {
      const segment = segmentOf(opcode);
      const isOwed = index === this.index && !this.isIdle && this.snapshot.paceOwed;
      if (segment === 'n2' && (isOwed || (followsN1 && this.isPaced))) gates.push(index);
      if (segment) followsN1 = segment === 'n1';
    }
    return gates;
  }

  isGateOpen(gate: number): boolean {
    const hasPassed = gate < this.index || (gate === this.index && !this.snapshot.paceOwed);
    return !this.isIdle && hasPassed;
  }

  /** The shifts that come next, each once, in the order in which the sequencer will reach them. */
  get upcomingShifts(): UpcomingShift[] {
    const shifts: UpcomingShift[] = [];
    const branchesMet = new Set<number>();
    let join = this.isIdle ? undefined : this.snapshot.join;
    for (let index = this.index; index < SLOT_COUNT; index = this.slotAfter(index, branchesMet)) {
      const opcode = this.opcodes[index]!;
      if (operationOf(opcode) === Operation.stop) break;
      const shift = this.shiftAt(index);
      const joined = segmentOf(opcode) === 'n2' ? join : undefined;
      join = undefined;
      if (shift && !shifts.some((known) => known.index === index)) {
        const tdrStart = joined?.tdrOffset ?? 0;
        const tdrEnd = Math.min(tdrStart + (shift.transmits ? shift.bytes : 0), WORD_BYTES);
        const received = (joined?.heldBytes ?? 0) + (shift.receives ? shift.bytes : 0);
        const joins =
          segmentOf(opcode) === 'n1' && segmentOf(this.opcodes[index + 1] ?? 0) === 'n2';
        if (joins) join = { tdrOffset: tdrEnd, heldBytes: received };
        const rdrBytes = joins ? 0 : Math.min(received, WORD_BYTES);
        shifts.push({ ...shift, index, opcode, tdrStart, tdrEnd, rdrBytes });
      }
    }
    return shifts;
  }

  /** A branch is followed once if it is sure to be taken. Every loop is assumed to end after that. */
  private slotAfter(index: number, branchesMet: Set<number>): number {
    const target = this.targetAt(index);
    if (target === undefined || branchesMet.has(index)) return index + 1;
    branchesMet.add(index);
    const loop = this.loopAt(index);
    const isTaken = loop ? loop.pass < loop.passes : index === this.index && this.rdrMisses;
    return isTaken ? target : index + 1;
  }

  private get rdrMisses(): boolean {
    const differing =
      this.snapshot.registers[Offset.rdr]!.lo ^ this.field(Offset.mm, MM.matchValue);
    const compared = 0xffff & ~this.field(Offset.mm, MM.matchIgnore);
    return this.hasFlag(STATUS.rdrFull) && (differing & compared) !== 0;
  }
}
