// Keeps the model of one SEEPROM in step with what the log shows of its bytes and its write cycles.
import { StatusBit, WRITE_CYCLE_NS } from '../../../hardware/seeprom';
import type { Seeprom } from '../../../simulator/devices/seeprom/chip';
import type { SeepromSpace } from '../../../simulator/devices/seeprom/state';
import type { ReplayContext } from './context';
import { nextPollShowsBusy } from './lookahead';
import type { SeepromKnowledge } from './state';

/** A frame changes these, so they are known once the log has shown one. */
const VOLATILE_STATUS = StatusBit.WEL | StatusBit.busy;

export class LoggedSeeprom {
  private readonly knowledge: SeepromKnowledge;

  constructor(
    readonly chip: Seeprom,
    private readonly context: ReplayContext,
  ) {
    this.knowledge = context.state.engines[chip.port.engine]!.seeprom;
  }

  /** Call it as a frame begins. The log's time decides whether the write cycle has ended. */
  select(): void {
    const { chip, knowledge, context } = this;
    if (knowledge.cycle && context.log.timing.kind !== 'exact') {
      chip.state.busyUntilNs = context.system.timeNs + this.leftOfCycle(knowledge.cycle.startNs);
    }
    knowledge.busyUntilNs = chip.state.busyUntilNs;
  }

  /** Call it after each shift of a frame. */
  shifted(): void {
    const { chip, knowledge, context } = this;
    const { command } = chip.state;
    if (!command || command === 'RDSR' || command === 'WRBP') return;
    // The chip has taken a command that it would refuse during a write cycle.
    knowledge.cycle = undefined;
    const { engine } = chip.port;
    if (
      knowledge.unknownStatus & StatusBit.WEL &&
      (command === 'WRITE' || command === 'WREX' || command === 'WRSR')
    ) {
      // The WREN may have come before the log began.
      const { hasGap } = context.state.engines[engine]!;
      if (hasGap || nextPollShowsBusy(context, engine)) chip.state.status |= StatusBit.WEL;
    }
    knowledge.unknownStatus &= ~VOLATILE_STATUS;
  }

  deselect(): void {
    const { chip, knowledge, context } = this;
    if (chip.state.busyUntilNs <= knowledge.busyUntilNs) return;
    knowledge.busyUntilNs = chip.state.busyUntilNs;
    knowledge.cycle = { startNs: context.state.timeNs };
  }

  /** Accesses are missing, and may have changed anything. */
  forget(): void {
    this.knowledge.cycle = undefined;
    this.knowledge.unknownStatus |= VOLATILE_STATUS;
    this.endCycle();
  }

  /** Takes the log's answer to RDSR, if it has one. Gives the byte that the chip should have sent. */
  statusByte(logged: number | undefined, own: number): number {
    const { chip, knowledge } = this;
    const saysBusy = ((logged ?? own) & StatusBit.busy) !== 0;
    if (logged === undefined) {
      if (!saysBusy) knowledge.cycle = undefined;
      return own;
    }
    if (saysBusy) {
      // The stamps may show the longest write cycle as over a little before it is.
      const mayBeBusy = knowledge.cycle !== undefined || knowledge.unknownStatus & StatusBit.busy;
      return mayBeBusy && logged !== 0xff ? logged : own;
    }
    knowledge.cycle = undefined;
    this.endCycle();
    const learned = knowledge.unknownStatus & 0xff00 & ~StatusBit.busy;
    chip.state.status = (chip.state.status & ~learned) | ((logged << 8) & learned);
    knowledge.unknownStatus = 0;
    return chip.status >>> 8;
  }

  /** For an answer to WRBP. */
  showsReady(): void {
    this.knowledge.cycle = undefined;
    this.endCycle();
  }

  isKnown(space: SeepromSpace, address: number): boolean {
    return this.knowledge.known[space].byteAt(address) !== 0;
  }

  /** Stores bytes that the log shows. They must not run past the end of the memory. */
  store(space: SeepromSpace, address: number, bytes: Uint8Array): void {
    const { memories } = this.chip;
    memories[space] = memories[space].with(address, bytes);
  }

  markKnown(space: SeepromSpace, address: number, length: number): void {
    const { known } = this.knowledge;
    known[space] = known[space].with(address, new Uint8Array(length).fill(1));
  }

  /** A remainder that is below the stamps' resolution counts as 0. */
  private leftOfCycle(startNs: number): number {
    const { log, state } = this.context;
    if (log.timing.kind !== 'stamps') return 0;
    const left = WRITE_CYCLE_NS - (state.timeNs - startNs);
    return left < log.timing.resolutionNs ? 0 : left;
  }

  private endCycle(): void {
    const { state } = this.chip;
    state.busyUntilNs = Math.min(state.busyUntilNs, this.context.system.timeNs);
  }
}
