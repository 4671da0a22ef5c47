import {
  ERASED,
  PARTITION_COUNT,
  SECURITY_BYTES,
  SEEPROM_BYTES,
  SERIAL_BYTES,
  type CommandName,
} from '../../hardware/seeprom';
import type { MemorySpace } from '../events';
import { Memory } from '../memory';

export interface SeepromOptions {
  /** What the array starts with. The rest is erased. */
  readonly image?: Uint8Array;
  /** Whether the WP pin is asserted. */
  readonly wp?: boolean;
  readonly serial?: Uint8Array;
}

export interface SeepromState {
  readonly kind: 'seeprom';
  readonly wpPin: boolean;
  readonly memories: Record<MemorySpace, Memory>;
  /** The `StatusBit`s, as they will be once any write cycle has ended. */
  status: number;
  /** The latches that the write cycle consumes. They read as set until it ends. */
  latchesInUse: number;
  busyUntilNs: number;
  partitionRegisters: number[];
  userPageLocked: boolean;

  /** The bytes seen in this frame. */
  position: number;
  /** What this frame is doing, if the device is listening to it. */
  command: CommandName | undefined;
  /** As the latest command sent it. */
  address: number;
  /** What followed the address of a command that writes, wrapped to a page. */
  data: number[];
  readonly lastRead: { space: MemorySpace; address: number; length: number };
  /** Where the latest frame that read or wrote memory left the address counter. */
  lastCursor: { space: MemorySpace; address: number } | undefined;
}

const DEFAULT_SERIAL = Uint8Array.from('SIMULATED SERIAL', (letter) => letter.charCodeAt(0));

export function initialSeepromState(options: SeepromOptions): SeepromState {
  const { image = new Uint8Array(), wp = false, serial = DEFAULT_SERIAL } = options;
  return {
    kind: 'seeprom',
    wpPin: wp,
    memories: {
      array: Memory.filled(SEEPROM_BYTES, ERASED).with(0, image),
      security: Memory.filled(SECURITY_BYTES, ERASED).with(0, serial.subarray(0, SERIAL_BYTES)),
    },
    status: 0,
    latchesInUse: 0,
    busyUntilNs: 0,
    partitionRegisters: new Array<number>(PARTITION_COUNT).fill(0),
    userPageLocked: false,
    position: 0,
    command: undefined,
    address: 0,
    data: [],
    lastRead: { space: 'array', address: 0, length: 0 },
    lastCursor: undefined,
  };
}
