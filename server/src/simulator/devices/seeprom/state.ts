import { asciiBytes } from '../../../hardware/ascii';
import {
  ERASED,
  PARTITION_COUNT,
  SECURITY_BYTES,
  SEEPROM_BYTES,
  SERIAL_BYTES,
  type CommandName,
} from '../../../hardware/seeprom';
import { Memory } from '../../memory';
import type { OptionValues } from '../device';

export type SeepromSpace = 'array' | 'security';

export interface SeepromState {
  readonly wpPin: boolean;
  readonly memories: Record<SeepromSpace, Memory>;
  /** The `StatusBit`s, as they will be once any write cycle has ended. */
  status: number;
  /** The `StatusBit`s from before the latest write cycle, which RDSR shows until it ends. */
  statusWhileBusy: number;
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
  readonly lastRead: { space: SeepromSpace; address: number; length: number };
  /** The address after the latest READ's last byte, not wrapped. */
  readEnd: number;
  /** Where the latest frame that read or wrote memory left the address counter. */
  lastCursor: { space: SeepromSpace; address: number } | undefined;
}

const DEFAULT_SERIAL = asciiBytes('SIMULATED SERIAL');

export function initialSeepromState(options: OptionValues): SeepromState {
  const image = (options.image ?? new Uint8Array()) as Uint8Array;
  const serial = (options.serial ?? DEFAULT_SERIAL) as Uint8Array;
  return {
    wpPin: options.wp === 1,
    memories: {
      array: Memory.filled(SEEPROM_BYTES, ERASED).with(0, image),
      security: Memory.filled(SECURITY_BYTES, ERASED).with(0, serial.subarray(0, SERIAL_BYTES)),
    },
    status: 0,
    statusWhileBusy: 0,
    busyUntilNs: 0,
    partitionRegisters: new Array<number>(PARTITION_COUNT).fill(0),
    userPageLocked: false,
    position: 0,
    command: undefined,
    address: 0,
    data: [],
    lastRead: { space: 'array', address: 0, length: 0 },
    readEnd: 0,
    lastCursor: undefined,
  };
}
