// The SEEPROM commands that start a write cycle: what refuses each, and what each changes.
import { counted, hex } from '../../../hardware/notation';
import {
  behaviourOf,
  CONFIRMATION,
  headerLength,
  MOST_DATA_BYTES,
  PAGE_BYTES,
  PARTITION_END_BITS,
  partitionNumber,
  SECURITY_BYTES,
  SEEPROM_BYTES,
  SEEPROM_COMMANDS,
  StatusBit,
  USER_PAGE,
  WRITE_CYCLE_NS,
  type SeepromCommand,
} from '../../../hardware/seeprom';
import type { TextNoticeCode } from '../../notices';
import type { DevicePort } from '../device';
import { isPinProtecting, protectedRanges, userPageProtection } from './protection';
import type { SeepromSpace, SeepromState } from './state';

type Refusal = readonly [code: TextNoticeCode, reason: string];

const PIN_REFUSAL: Refusal = ['write-protected', 'WPEN is set and the WP pin is asserted'];

export class SeepromWriter {
  constructor(
    private readonly state: SeepromState,
    private readonly port: DevicePort,
  ) {}

  /** Takes data byte `index`. A page write wraps; any other command is refused if it is that long. */
  collect({ name }: SeepromCommand, index: number, byte: number): void {
    const wraps = name === 'WRITE' || name === 'WREX';
    if (wraps || index < PAGE_BYTES) this.state.data[index % PAGE_BYTES] = byte;
  }

  /** Carries out a complete command with `length` data bytes, or says why not. */
  commit(command: SeepromCommand, length: number): void {
    const { state, port } = this;
    const before = state.status;
    const refusal =
      checkLength(command, length) ?? this.checkLatches(command) ?? this.apply(command, length);
    if (refusal) {
      const [code, reason] = refusal;
      const remedy = code === 'write-not-enabled' ? { sendFirst: enablersOf(command) } : undefined;
      port.notify(code, `${this.describe(command)} ignored: ${reason}.`, remedy);
      return;
    }
    state.status &= ~command.needs;
    state.statusWhileBusy = before;
    if (port.isTimed) state.busyUntilNs = port.timeNs + WRITE_CYCLE_NS;
  }

  private describe({ name }: SeepromCommand): string {
    const { address } = this.state;
    if (name === 'WRITE') return `WRITE at ${hex(address % SEEPROM_BYTES)}`;
    return name === 'WREX' ? `WREX at ${hex(address % SECURITY_BYTES)}` : name;
  }

  private checkLatches({ needs }: SeepromCommand): Refusal | undefined {
    const { state } = this;
    const missing = needs & ~state.status;
    if (missing & StatusBit.WEL) {
      return [
        'write-not-enabled',
        'writing is not enabled (WEL is clear). Send WREN (0x06) in a frame of its own before each write',
      ];
    }
    if (missing & StatusBit.PREL) {
      return [
        'write-not-enabled',
        'writing partitions is not enabled (PREL is clear). Send PRWE (0x07) after WREN, in a frame of its own',
      ];
    }
    if (!(needs & StatusBit.PREL)) return undefined;
    if (state.status & StatusBit.FMPC) {
      return ['write-protected', 'FRZR has frozen the partitions for good (FMPC is set)'];
    }
    return isPinProtecting(state) ? PIN_REFUSAL : undefined;
  }

  private apply({ name }: SeepromCommand, length: number): Refusal | undefined {
    const byte = this.state.data[0]!;
    switch (name) {
      case 'WRITE':
        return this.writeArray(length);
      case 'WREX':
        return this.writeUserPage(length);
      case 'WRSR':
        return this.writeStatus(byte, length > 1 ? this.state.data[1] : undefined);
      case 'LOCK':
        return this.lockUserPage(byte);
      case 'WMPR':
        return this.writePartition(byte);
      case 'PPAB':
        return this.protectBoundaries(byte);
      default:
        return this.freezePartitions(byte);
    }
  }

  private writeArray(length: number): Refusal | undefined {
    const address = this.state.address % SEEPROM_BYTES;
    // No protected range ends inside a page, so it is enough to test the first address.
    const range = protectedRanges(this.state).find(
      ({ first, last }) => first <= address && address <= last,
    );
    if (range) {
      return ['write-protected', `${range.by} protects ${hex(range.first)}-${hex(range.last)}`];
    }
    this.writePage('array', address, length);
    return undefined;
  }

  private writeUserPage(length: number): Refusal | undefined {
    const address = this.state.address % SECURITY_BYTES;
    if (address < USER_PAGE) {
      return ['write-protected', `the security register is read-only below ${hex(USER_PAGE)}`];
    }
    const protection = userPageProtection(this.state);
    if (protection) return ['write-protected', protection];
    this.writePage('security', address, length);
    return undefined;
  }

  private writePage(space: SeepromSpace, address: number, length: number): void {
    const data = new Uint8Array(this.state.data.slice(0, Math.min(length, PAGE_BYTES)));
    const page = address - (address % PAGE_BYTES);
    const room = page + PAGE_BYTES - address;
    this.store(space, address, data.subarray(0, room));
    if (data.length > room) this.store(space, page, data.subarray(room));
    if (length <= room) return;
    this.port.notify(
      'page-wrap',
      `A write of ${counted(length, 'byte')} at ${hex(address)} runs ${counted(length - room, 'byte')} past ` +
        `the end of its page, and wraps to overwrite from ${hex(page)}. Split it at ${hex(page + PAGE_BYTES)}.`,
    );
  }

  private store(space: SeepromSpace, address: number, bytes: Uint8Array): void {
    const { state } = this;
    state.memories[space] = state.memories[space].with(address, bytes);
    this.port.touched(space, 'write', address, bytes.length);
  }

  private writeStatus(first: number, second: number | undefined): Refusal | undefined {
    if (isPinProtecting(this.state)) return PIN_REFUSAL;
    this.setStatus(StatusBit.WPEN | StatusBit.BP, first << 8);
    if (second !== undefined && !(this.state.status & StatusBit.FMPC)) {
      this.setStatus(StatusBit.WPM, second);
    }
    return undefined;
  }

  private lockUserPage(byte: number): Refusal | undefined {
    if (!(byte & CONFIRMATION.lockBit)) {
      return unconfirmed(`a data byte with ${hex(CONFIRMATION.lockBit, 2)} set`);
    }
    if (isPinProtecting(this.state)) return PIN_REFUSAL;
    if (this.state.userPageLocked) return ['write-protected', 'the user page is locked already'];
    this.state.userPageLocked = true;
    return undefined;
  }

  private writePartition(byte: number): Refusal | undefined {
    const { address, partitionRegisters, status } = this.state;
    const number = partitionNumber(address);
    const old = partitionRegisters[number]!;
    if (behaviourOf(old) === 'locked') {
      return ['write-protected', `partition register ${number} is locked for good`];
    }
    const kept = status & StatusBit.PABP ? PARTITION_END_BITS : 0;
    partitionRegisters[number] = (old & kept) | (byte & ~kept);
    return undefined;
  }

  private protectBoundaries(byte: number): Refusal | undefined {
    const { ppabAddress, ppabSet, ppabClear } = CONFIRMATION;
    if ((this.state.address & 0xffff) !== ppabAddress || (byte !== ppabSet && byte !== ppabClear)) {
      return unconfirmed(
        `the address ${hex(ppabAddress, 6)}, and then ${hex(ppabSet, 2)} or ${hex(ppabClear, 2)}`,
      );
    }
    this.setStatus(StatusBit.PABP, byte);
    return undefined;
  }

  private freezePartitions(byte: number): Refusal | undefined {
    const { frzrAddress, frzrData } = CONFIRMATION;
    if ((this.state.address & 0xffff) !== frzrAddress || byte !== frzrData) {
      return unconfirmed(`the address ${hex(frzrAddress, 6)}, and then ${hex(frzrData, 2)}`);
    }
    this.state.status |= StatusBit.FMPC;
    return undefined;
  }

  private setStatus(mask: number, value: number): void {
    this.state.status = (this.state.status & ~mask) | (value & mask);
  }
}

function enablersOf({ needs }: SeepromCommand): SeepromCommand[] {
  const { WREN, PRWE } = SEEPROM_COMMANDS;
  return needs & StatusBit.PREL ? [WREN, PRWE] : [WREN];
}

function checkLength(command: SeepromCommand, length: number): Refusal | undefined {
  const most = MOST_DATA_BYTES[command.name];
  if (most === undefined || length <= most) return undefined;
  const header = headerLength(command);
  return [
    'extra-bytes',
    `its frame has ${header + length} bytes, but must have ` +
      `${most > 1 ? 'at most' : 'exactly'} ${header + most}. End the frame after that many`,
  ];
}

function unconfirmed(confirmation: string): Refusal {
  return ['incomplete-command', `it must be confirmed with ${confirmation}`];
}
