// The 25CSM04 on the wire: it collects a command, answers reads, and acts on deselect.
//
//   MOSI   command │ address, 3 bytes, if it has one │ data of a write
//   MISO           │                                 │ the answer to a read
import { IDLE_MISO } from '../../../hardware/board';
import { duration, hex } from '../../../hardware/notation';
import {
  ADDRESS_BYTES,
  headerLength,
  JEDEC_ID,
  PAGE_BYTES,
  partitionNumber,
  SECURITY_BYTES,
  SEEPROM_BYTES,
  SEEPROM_COMMANDS,
  seepromCommand,
  StatusBit,
  type CommandName,
  type SeepromCommand,
} from '../../../hardware/seeprom';
import type { Transfer } from '../../events';
import type { Device, DeviceKind, DevicePort, DeviceProperty, MissedAnswer } from '../device';
import { reportAddressWrap, reportExtraBytes, reportIncomplete } from './frameChecks';
import { seepromProperties } from './properties';
import type { SeepromSpace, SeepromState } from './state';
import { SeepromWriter } from './writer';

const { READ } = SEEPROM_COMMANDS;
const READ_HEADER = 1 + ADDRESS_BYTES;

const SPACE_OF: Partial<Record<CommandName, SeepromSpace>> = {
  READ: 'array',
  WRITE: 'array',
  RDEX: 'security',
  WREX: 'security',
};

export class Seeprom implements Device {
  readonly memories: SeepromState['memories'];
  private readonly writer: SeepromWriter;
  /** The table entry for `state.command`, kept at hand because every byte needs it. */
  private command: SeepromCommand | undefined;

  constructor(
    readonly kind: DeviceKind,
    readonly state: SeepromState,
    readonly port: DevicePort,
  ) {
    this.memories = state.memories;
    this.writer = new SeepromWriter(state, port);
    this.command = state.command && SEEPROM_COMMANDS[state.command];
  }

  /** What is left of the write cycle. */
  get busyNs(): number {
    return Math.max(0, this.state.busyUntilNs - this.port.timeNs);
  }

  /** The `StatusBit`s as RDSR would give them now. */
  get status(): number {
    const { status, statusWhileBusy } = this.state;
    return this.busyNs > 0 ? statusWhileBusy | StatusBit.busy : status;
  }

  /** The byte that the frame in progress will read or write next, if it is that far. */
  get cursor(): { space: SeepromSpace; address: number } | undefined {
    const { command, address, position, memories } = this.state;
    const space = command && SPACE_OF[command];
    const moved = position - 1 - ADDRESS_BYTES;
    if (!space || moved < 0) return undefined;
    const next = this.command!.needs
      ? address - (address % PAGE_BYTES) + ((address + moved) % PAGE_BYTES)
      : address + moved;
    return { space, address: next % memories[space].size };
  }

  missedAnswer(receivedUpTo: number): MissedAnswer | undefined {
    const { command, state } = this;
    if (!command?.answers) return undefined;
    const answerAt = headerLength(command);
    if (state.position < answerAt || receivedUpTo > answerAt) return undefined;
    return { command: command.name, lostBytes: state.position - answerAt };
  }

  select(): void {
    this.state.position = 0;
  }

  exchange(mosi: number): number {
    const { state, command } = this;
    const position = state.position++;
    if (position === 0) this.begin(mosi);
    if (!command) return IDLE_MISO;

    const index = position - headerLength(command);
    if (index < 0) {
      state.address = (state.address << 8) | mosi;
      if (index === -1) this.follow(seepromCommand(command.byte, state.address));
    } else if (command.needs) {
      this.writer.collect(command, index, mosi);
    } else {
      return this.answer(command.name, index);
    }
    return IDLE_MISO;
  }

  burst({ mosi, miso, length }: Transfer): boolean {
    const { state } = this;
    if (state.position === 0) return length === READ_HEADER && this.takeReadHeader(mosi, miso);
    const index = state.position - READ_HEADER;
    // A data breakpoint must see the bytes one at a time, so a watched memory takes the slow path.
    if (this.command !== READ || index < 0 || this.port.isWatched) return false;
    this.memories.array.copyTo(miso, (state.address + index) % SEEPROM_BYTES, length);
    state.position += length;
    this.noteRead('array', index + length);
    return true;
  }

  deselect(): void {
    const { state, command, port } = this;
    if (!command) return;
    if (command === READ && state.position >= READ_HEADER) return this.endRead();
    state.lastCursor = this.cursor ?? state.lastCursor;
    this.follow(undefined);
    const dataLength = state.position - headerLength(command);
    if (dataLength < (command.needs ? 1 : 0)) {
      reportIncomplete(port, command, state.position);
      return;
    }
    reportAddressWrap(port, command, state.address);
    if (command.needs) {
      this.writer.commit(command, dataLength);
    } else if (!command.answers) {
      this.latch(command.name);
      reportExtraBytes(port, command, dataLength);
    }
  }

  inspect(): DeviceProperty[] {
    return seepromProperties(this);
  }

  private endRead(): void {
    const { state } = this;
    const { address, readEnd } = state;
    state.readEnd = address + state.position - READ_HEADER;
    // It is changed in place, since a loop ends a million reads a second.
    const cursor = (state.lastCursor ??= { space: 'array', address: 0 });
    cursor.space = 'array';
    cursor.address = state.readEnd % SEEPROM_BYTES;
    this.follow(undefined);
    // A READ past the end is fine if it continues the one before, as the SBE's reads do.
    if (address >= SEEPROM_BYTES && address !== readEnd)
      reportAddressWrap(this.port, READ, address);
  }

  /** A write cycle may end within the first byte, so a busy chip takes the slow path. */
  private takeReadHeader(mosi: Uint8Array, miso: Uint8Array): boolean {
    if (mosi[0] !== READ.byte || this.busyNs > 0) return false;
    this.follow(READ);
    this.state.address = (mosi[1]! << 16) | (mosi[2]! << 8) | mosi[3]!;
    this.state.position = READ_HEADER;
    for (let i = 0; i < READ_HEADER; i++) miso[i] = IDLE_MISO;
    return true;
  }

  private follow(command: SeepromCommand | undefined): void {
    this.command = command;
    this.state.command = command?.name;
  }

  private begin(byte: number): void {
    const command = seepromCommand(byte);
    if (!command) {
      this.port.notify(
        'unknown-command',
        `The SEEPROM has no command ${hex(byte, 2)}, and ignores this frame. The first byte of a frame is the command.`,
      );
    } else if (this.busyNs > 0 && command.name !== 'RDSR' && command.name !== 'WRBP') {
      this.port.notify(
        'device-busy',
        `${command.name} ignored: the SEEPROM is busy with the last write for another ${duration(this.busyNs)}. ` +
          'Poll RDSR (0x05) until its bit 0x01 is clear.',
      );
    } else {
      this.follow(command);
      if (command.addressed) this.state.address = 0;
    }
  }

  private answer(name: CommandName, index: number): number {
    const { state } = this;
    switch (name) {
      case 'READ':
        return this.stream('array', index);
      case 'RDEX':
        return this.stream('security', index);
      case 'RDSR':
        return index % 2 === 0 ? this.status >>> 8 : this.status & 0xff;
      case 'WRBP':
        return this.busyNs > 0 ? 0xff : 0x00;
      case 'SPID':
        return JEDEC_ID[index] ?? IDLE_MISO;
      case 'CHLK':
        return state.userPageLocked ? 0x01 : 0x00;
      case 'RMPR':
        return index === 0 ? state.partitionRegisters[partitionNumber(state.address)]! : 0xff;
      default:
        return IDLE_MISO;
    }
  }

  private stream(space: SeepromSpace, index: number): number {
    const { state } = this;
    const memory = space === 'array' ? state.memories.array : state.memories.security;
    const address = (state.address + index) & (memory.size - 1);
    this.noteRead(space, index + 1);
    this.port.touched(space, 'read', address, 1);
    return memory.byteAt(address);
  }

  private noteRead(space: SeepromSpace, length: number): void {
    const { lastRead, address } = this.state;
    lastRead.space = space;
    lastRead.address = address % (space === 'array' ? SEEPROM_BYTES : SECURITY_BYTES);
    lastRead.length = length;
  }

  private latch(name: CommandName): void {
    const { state } = this;
    if (name === 'WREN') state.status |= StatusBit.WEL;
    else if (name === 'WRDI') state.status &= ~StatusBit.WEL;
    else if (name === 'PRWE') this.enablePartitionWrites();
    else if (name === 'PRWD') state.status &= ~StatusBit.PREL;
    else if (name === 'SRST') state.status &= ~(StatusBit.WEL | StatusBit.PREL | StatusBit.ECS);
  }

  private enablePartitionWrites(): void {
    if (this.state.status & StatusBit.WEL) {
      this.state.status |= StatusBit.PREL;
    } else {
      this.port.notify(
        'write-not-enabled',
        'PRWE ignored: writing is not enabled (WEL is clear). Send WREN (0x06) first, in a frame of its own.',
        { sendFirst: [SEEPROM_COMMANDS.WREN] },
      );
    }
  }
}
