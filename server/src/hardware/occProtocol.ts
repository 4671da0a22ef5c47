// The On-Chip Controller (OCC) measures power and temperature. The BMC writes a command into the
// OCC's SRAM, raises an attention, and reads the response from the SRAM. All fields are big-endian.
//
//   command:   sequence | type | length (2) | data | checksum (2)
//   response:  sequence | type | status | length (2) | data | checksum (2)
//
// Sources: Linux's drivers/fsi/fsi-occ.c and drivers/hwmon/occ/, and the firmware's cmdh_fsp.c.
import { hex } from './notation';
import { WORD_BYTES } from './word';

/** How a generation's SBE takes the chip-ops that reach the OCC's SRAM. */
export interface SramChipOps {
  /** How many words the address takes. */
  readonly addressWords: 1 | 2;
  /** The mode that reaches the buffers, and the one that raises the attention. */
  readonly bufferMode: number;
  readonly attentionMode: number;
  /** The bits of a mode that pick a channel. Any channel reaches the buffers. */
  readonly channelBits: number;
}

export interface OccGeneration {
  readonly summary: string;
  /** Absent where the BMC uses I2C instead. */
  readonly chipOps?: SramChipOps;
  /** The SRAM addresses of the two buffers. */
  readonly commandBuffer: number;
  readonly responseBuffer: number;
  /** The data byte of a poll command. */
  readonly pollVersion: number;
  /** The time between two samples of a power sensor. */
  readonly sampleUs: number;
}

export const OCC_GENERATIONS = {
  p10: {
    summary: 'Power10, reached through the SBE FIFO. The default.',
    chipOps: { addressWords: 2, bufferMode: 0x58, attentionMode: 0xd0, channelBits: 0x38 },
    commandBuffer: 0xffff_d000,
    responseBuffer: 0xffff_e000,
    pollVersion: 0x20,
    sampleUs: 500,
  },
  p9: {
    summary: 'POWER9, reached through the SBE FIFO.',
    chipOps: { addressWords: 1, bufferMode: 1, attentionMode: 3, channelBits: 0 },
    commandBuffer: 0xfffb_e000,
    responseBuffer: 0xfffb_f000,
    pollVersion: 0x20,
    sampleUs: 500,
  },
  p8: {
    summary: 'POWER8, reached over I2C.',
    commandBuffer: 0xffff_6000,
    responseBuffer: 0xffff_7000,
    pollVersion: 0x10,
    sampleUs: 250,
  },
} as const satisfies Record<string, OccGeneration>;

export type OccGenerationName = keyof typeof OCC_GENERATIONS;

export const OCC_BUFFER_BYTES = 4096;

/** Sender 0x20 is the BMC, and type 0x01 says that a command has been written. */
export const OCC_ATTENTION = Uint8Array.of(0x20, 0x01, 0, 0, 0, 0, 0, 0);

/** A driver looks for the response this often, and for this long. */
export const OCC_RETRY_NS = 50e6;
export const OCC_TIMEOUT_NS = 1e9;

export const OCC_FAULTS = {
  occ_slow: "The OCC's first response comes 50 ms late for each `count`. A driver waits 1 s.",
  occ_checksum:
    "The OCC's first `count` responses have a bad checksum. A driver tries three times.",
} as const;

export type OccFaultKind = keyof typeof OCC_FAULTS;

export const OccCommandType = { poll: 0x00, setPowerCap: 0x22 } as const;

const COMMAND_NAMES: Readonly<Record<number, string>> = {
  [OccCommandType.poll]: 'poll',
  0x12: 'clear error log',
  0x20: 'set mode and state',
  0x21: 'configuration',
  [OccCommandType.setPowerCap]: 'set user power cap',
  0x25: 'prepare for reset',
};

export const OccStatus = {
  success: 0x00,
  badCommand: 0x11,
  badLength: 0x12,
  badData: 0x13,
  badChecksum: 0x14,
  initialising: 0xe1,
  inProgress: 0xff,
} as const;

type StatusErrno = 'EINVAL' | 'EREMOTEIO' | 'ETIMEDOUT' | 'EPROTO';

/** What each status means, and the errno that Linux makes of it. */
const STATUSES: Readonly<Record<number, readonly [meaning: string, errno?: StatusErrno]>> = {
  [OccStatus.success]: ['success'],
  [OccStatus.badCommand]: ['bad command', 'EINVAL'],
  [OccStatus.badLength]: ['bad length', 'EINVAL'],
  [OccStatus.badData]: ['bad data', 'EINVAL'],
  [OccStatus.badChecksum]: ['bad checksum', 'EINVAL'],
  0x15: ['internal error', 'EREMOTEIO'],
  0x16: ['wrong state', 'EREMOTEIO'],
  0xe0: ['exception', 'EREMOTEIO'],
  [OccStatus.initialising]: ['initialising', 'EREMOTEIO'],
  0xe2: ['watchdog', 'EREMOTEIO'],
  0xe3: ['OCB timeout', 'EREMOTEIO'],
  0xe4: ['hardware error', 'EREMOTEIO'],
  [OccStatus.inProgress]: ['in progress', 'ETIMEDOUT'],
};

/** `0x22 (set user power cap)` */
export function describeOccCommand(type: number): string {
  return `${hex(type, 2)} (${COMMAND_NAMES[type] ?? 'unknown'})`;
}

/** `0x13 (bad data)` */
export function describeOccStatus(status: number): string {
  return `${hex(status, 2)} (${STATUSES[status]?.[0] ?? 'unknown'})`;
}

export function errnoOfOccStatus(status: number): StatusErrno {
  return STATUSES[status]?.[1] ?? 'EPROTO';
}

/** The bytes before the data. The last two of them are the data's length. */
export const OCC_HEADER_BYTES = { command: 4, response: 5 } as const;
const OCC_CHECKSUM_BYTES = 2;

export type OccPacketKind = keyof typeof OCC_HEADER_BYTES;

/** A response that is cut short, or that contradicts itself. The message is for users. */
export class OccFormatError extends Error {}

export function longestOccData(kind: OccPacketKind): number {
  return OCC_BUFFER_BYTES - OCC_HEADER_BYTES[kind] - OCC_CHECKSUM_BYTES;
}

function checksumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 0xffff;
}

/** `header` is the sequence number, the type and, in a response, the status. */
export function encodeOccPacket(header: readonly number[], data: Uint8Array): Uint8Array {
  const body = Uint8Array.of(...header, data.length >>> 8, data.length, ...data);
  const checksum = checksumOf(body);
  return Uint8Array.of(...body, checksum >>> 8, checksum);
}

export interface OccPacket {
  readonly sequence: number;
  readonly type: number;
  /** Only a response has one. */
  readonly status: number;
  /** The length that the header claims. `data` is shorter if the packet is cut. */
  readonly length: number;
  readonly data: Uint8Array;
  /** The size of the whole packet, going by `length`. */
  readonly size: number;
  /** The checksum that the packet has, unless it is cut, and the one that it should have. */
  readonly checksum: number | undefined;
  readonly expectedChecksum: number;
}

/** Reads as much of a packet as there is. `bytes` must hold the header. */
export function decodeOccPacket(kind: OccPacketKind, bytes: Uint8Array): OccPacket {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = OCC_HEADER_BYTES[kind];
  const length = view.getUint16(start - 2);
  const end = start + length;
  const size = end + OCC_CHECKSUM_BYTES;
  return {
    sequence: view.getUint8(0),
    type: view.getUint8(1),
    status: kind === 'response' ? view.getUint8(2) : OccStatus.success,
    length,
    data: bytes.subarray(start, end),
    size,
    checksum: size <= bytes.length ? view.getUint16(end) : undefined,
    expectedChecksum: checksumOf(bytes.subarray(0, end)),
  };
}

/** The SRAM is read and written in whole 8-byte words. The result is in bytes. */
export function roundUpToSramWords(byteCount: number): number {
  return Math.ceil(byteCount / WORD_BYTES) * WORD_BYTES;
}
