// The second kind of `race`. While a `bne_rdr` loop polls a device, each polled byte passes through
// RDR, so "RDR full" means data only once the driver has seen the sequencer get past the loop.
import { opcodesOf, operandOf, Operation, operationOf } from '../../hardware/opcodes';
import { Offset, SLOT_COUNT, STATUS } from '../../hardware/registers';
import { eccModeOf, isPaced, segmentOf, shiftOf } from '../../hardware/shift';
import { byteOf, fieldOf, ZERO, type Word } from '../../hardware/word';
import type { Controller } from '../../simulator/spi/controller';
import { showsIdle } from '../../simulator/spi/controllerState';
import { insertAbove } from '../explain/fixes';
import { STATUS_SHOWS } from '../explain/stall';
import type { Host } from '../host';
import type { Wait } from '../observer';
import { lastWrites } from './lastWrites';

export interface LoopNotes {
  /** The index of the first `bne_rdr` loop that the driver has not seen end, or `NO_LOOP`. */
  loopAt: number;
  /** `loopAt` as it was before the latest read of `status`. */
  loopBeforeStatus: number;
  /** The TDR writes of this transaction. */
  wordsSent: number;
}

const NO_LOOP = -1;

export class PollingLoop {
  private readonly controller: Controller;
  /** The first loop of the latest sequence, which most transactions run again. */
  private latest = { seq: ZERO, loopAt: NO_LOOP };

  constructor(
    private readonly host: Host,
    private readonly engine: number,
    private readonly notes: LoopNotes,
  ) {
    this.controller = host.system.controller(engine);
  }

  static initialNotes(): LoopNotes {
    return { loopAt: NO_LOOP, loopBeforeStatus: NO_LOOP, wordsSent: 0 };
  }

  tdrWritten(startsTransaction: boolean): void {
    const { notes, controller } = this;
    notes.wordsSent = startsTransaction ? 1 : notes.wordsSent + 1;
    if (!startsTransaction) return;
    const seq = controller.peek(Offset.seq);
    if (seq !== this.latest.seq) this.latest = { seq, loopAt: loopFrom(0, seq) };
    const { loopAt } = this.latest;
    // N2 reload disturbs the loop in ways that are not known, which `paced-match` reports.
    const isDisturbed = loopAt !== NO_LOOP && isPaced(controller.peek(Offset.counter));
    notes.loopAt = isDisturbed ? NO_LOOP : loopAt;
  }

  /** A reset has ended the loop. */
  forget(): void {
    this.notes.loopAt = NO_LOOP;
  }

  /** The simulator cannot tell which bits a driver looks at, so it assumes that it saw the index. */
  statusRead(status: Word): void {
    const { notes } = this;
    notes.loopBeforeStatus = notes.loopAt;
    if (notes.loopAt === NO_LOOP) return;
    this.seenAt(showsIdle(status) ? SLOT_COUNT : fieldOf(status, STATUS.index));
  }

  /** That read of `status` was a program's `wait`, which looks only at its own condition. */
  waited(wait: Wait): void {
    const { notes } = this;
    if (notes.loopBeforeStatus === NO_LOOP || wait.condition === 'idle') return;
    const { condition, index = 0 } = wait;
    // A word that only a shift after the loop can take shows that the loop has ended.
    if (condition === 'tdr_empty' && notes.wordsSent > this.wordsBefore(notes.loopBeforeStatus))
      return;
    notes.loopAt = notes.loopBeforeStatus;
    if (condition === 'index') this.seenAt(index);
    else if (condition === 'rdr_full') this.checkRdr();
  }

  /** The driver reads RDR, or waits for it. Returns whether that is a race. */
  checkRdr(): boolean {
    const { notes, host, engine } = this;
    const { loopAt } = notes;
    if (loopAt === NO_LOOP || !this.mayBePolling(loopAt)) return false;
    notes.loopAt = NO_LOOP;

    const after = loopAt + 1;
    const staysPast = this.staysPast(loopAt);
    const wait = staysPast ? `wait index ${after}` : 'wait idle';
    const poll = staysPast
      ? `the index (bits 28-31, mask 15ULL << 32) is ${after} or more`
      : STATUS_SHOWS.idle;
    const isProgram = host.audience === 'program';
    const loop = isProgram ? '`bne_rdr` loop' : 'polling loop (opcode 0x6n, `bne_rdr`)';
    const message =
      `The ${loop} at index ${loopAt} may still be running, so RDR may hold one of the bytes that it polls in place of data. ` +
      (isProgram ? `Add \`${wait}\` first.` : `Poll \`status\` until ${poll} first.`);
    host.report('race', message, {
      engine,
      related: lastWrites(host, engine, [Offset.seq]),
      fixes: insertAbove(host.origin, `Add \`${wait}\``, [wait]),
    });
    return true;
  }

  private get opcodes(): number[] {
    return opcodesOf(this.controller.peek(Offset.seq));
  }

  private seenAt(index: number): void {
    const { notes, controller } = this;
    if (index > notes.loopAt) notes.loopAt = loopFrom(index, controller.peek(Offset.seq));
  }

  /** It is not polling if it cannot reach the loop until the host has read or written a word. */
  private mayBePolling(loopAt: number): boolean {
    const { index, running, stall } = this.controller.state;
    if (!running) return stall === undefined || index > loopAt;
    const { opcodes } = this;
    return !opcodes
      .slice(index, operandOf(opcodes[loopAt]!))
      .some((byte) => this.shift(byte)?.receives);
  }

  private wordsBefore(loopAt: number): number {
    return this.opcodes.slice(0, loopAt).filter((byte) => segmentOf(byte) === 'n1').length;
  }

  /** A sequence that runs off its last slot goes back to index 0, unless it waits for the host first. */
  private staysPast(loopAt: number): boolean {
    const rest = this.opcodes.slice(loopAt + 1);
    const operations = rest.map(operationOf);
    const stops = [Operation.stop, Operation.bneInc1, Operation.bneInc2].some((one) =>
      operations.includes(one),
    );
    return stops || rest.filter((byte) => this.shift(byte)?.receives).length > 1;
  }

  private shift(byte: number): ReturnType<typeof shiftOf> | undefined {
    const { controller } = this;
    const ecc = eccModeOf(controller.peek(Offset.clock));
    return segmentOf(byte) && shiftOf(byte, controller.peek(Offset.counter), ecc);
  }
}

/** The index of the first `bne_rdr` from `first` on that branches back. */
function loopFrom(first: number, seq: Word): number {
  for (let index = first; index < SLOT_COUNT; index++) {
    const byte = byteOf(seq, index);
    if (operationOf(byte) === Operation.stop) break;
    if (operationOf(byte) === Operation.bneRdr && operandOf(byte) <= index) return index;
  }
  return NO_LOOP;
}
