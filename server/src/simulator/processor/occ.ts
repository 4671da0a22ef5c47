// The On-Chip Controller as the BMC sees it: two buffers in SRAM, and an attention that makes it
// take the command. It has no clock of its own. Each access first lets it catch up with the time.
import { firstPoll, type OccSetup } from '../../hardware/occBoard';
import {
  decodeOccPacket,
  encodeOccPacket,
  OCC_ATTENTION,
  OCC_BUFFER_BYTES,
  OCC_GENERATIONS,
  OCC_RETRY_NS,
  OccStatus,
  type OccGeneration,
} from '../../hardware/occProtocol';
import type { OccChannel } from '../../hardware/occSensors';
import { Memory } from '../memory';
import { runOccCommand, withoutUserCap, withReading } from './occFirmware';

/** How long a command is in progress. Assumed. */
const COMMAND_NS = 2e6;
/** A slow OCC leaves the old response in place for this long before it notices a command. */
const SLOW_NOTICE_NS = 10e6;

interface PendingCommand {
  /** The command buffer, as it was at the attention. */
  readonly bytes: Uint8Array;
  readonly noticedNs: number;
  readonly doneNs: number;
}

export interface OccState {
  readonly setup: OccSetup;
  /** The command buffer and the response buffer, which follows it. Undefined while all zeros. */
  sram: Memory | undefined;
  /** The data of the next poll response. Undefined while it is still the first. */
  sensors: Uint8Array | undefined;
  pending: PendingCommand | undefined;
  errorLogs: number;
  commandsTaken: number;
  responsesGiven: number;
  /** POWER8 only: the SCOM register that the I2C slave reads next, and the SRAM address. */
  i2cRegister: number;
  i2cSramAddress: number;
}

/** It costs nothing to make, since most runs never use the OCC. */
export function initialOccState(setup: OccSetup): OccState {
  return {
    setup,
    sram: undefined,
    sensors: undefined,
    pending: undefined,
    errorLogs: 0,
    commandsTaken: 0,
    responsesGiven: 0,
    i2cRegister: 0,
    i2cSramAddress: 0,
  };
}

export class Occ {
  readonly generation: OccGeneration;

  constructor(
    readonly state: OccState,
    private readonly clock: { readonly timeNs: number },
  ) {
    this.generation = OCC_GENERATIONS[state.setup.generation];
  }

  /** The data that a poll would give. Reading it changes nothing. */
  get sensors(): Uint8Array {
    return this.state.sensors ?? firstPoll(this.state.setup);
  }

  /** Gives undefined for a range outside the two buffers, which is all the SRAM that is modelled. */
  readSram(address: number, length: number): Uint8Array | undefined {
    this.catchUp();
    const offset = address - this.generation.commandBuffer;
    return this.sram.contains(offset, length) ? this.sram.read(offset, length) : undefined;
  }

  writeSram(address: number, bytes: Uint8Array): boolean {
    this.catchUp();
    const offset = address - this.generation.commandBuffer;
    if (!this.sram.contains(offset, bytes.length)) return false;
    this.state.sram = this.sram.with(offset, bytes);
    return true;
  }

  /** An attention from another sender, or of another type, is ignored. */
  raiseAttention(attention: Uint8Array): void {
    if (attention[0] !== OCC_ATTENTION[0] || attention[1] !== OCC_ATTENTION[1]) return;
    this.catchUp();
    const { state } = this;
    const delays = state.commandsTaken++ === 0 ? (state.setup.faults.occ_slow ?? 0) : 0;
    // A command that interrupts another takes its place, but does not make the OCC any faster.
    const startNs = Math.max(this.clock.timeNs, state.pending?.doneNs ?? 0);
    state.pending = {
      bytes: this.sram.read(0, OCC_BUFFER_BYTES),
      noticedNs: this.clock.timeNs + (delays > 0 ? SLOW_NOTICE_NS : 0),
      doneNs: startNs + COMMAND_NS + delays * OCC_RETRY_NS,
    };
  }

  setReading(channel: OccChannel, value: bigint): void {
    this.catchUp();
    this.state.sensors = withReading(this.sensors, channel, value);
  }

  /** What the OCC measures outlasts a power cycle. What it was told does not. */
  losePower(): void {
    const { state } = this;
    state.sram = state.pending = undefined;
    state.sensors = withoutUserCap(this.sensors);
  }

  private get sram(): Memory {
    return this.state.sram ?? Memory.filled(2 * OCC_BUFFER_BYTES, 0);
  }

  private catchUp(): void {
    const { state } = this;
    const { pending } = state;
    if (!pending || this.clock.timeNs < pending.noticedNs) return;
    const command = decodeOccPacket('command', pending.bytes);
    const echo = [command.sequence, command.type];
    if (this.clock.timeNs < pending.doneNs)
      return this.post(Uint8Array.of(...echo, OccStatus.inProgress));

    const { status, response, sensors } = runOccCommand(command, this.sensors, this.generation);
    // The data of an error response is the id of the error log that it made, which is never 0.
    const errorLog = status === OccStatus.success ? [] : [(state.errorLogs++ % 255) + 1];
    const packet = encodeOccPacket([...echo, status], response ?? Uint8Array.from(errorLog));
    const isCorrupted = state.responsesGiven++ < (state.setup.faults.occ_checksum ?? 0);
    if (isCorrupted) packet[packet.length - 1]! ^= 0xff;
    this.post(packet);
    state.sensors = sensors ?? state.sensors;
    state.pending = undefined;
  }

  private post(response: Uint8Array): void {
    this.state.sram = this.sram.with(OCC_BUFFER_BYTES, response);
  }
}
