// The data of an OCC's poll response: a header, and then blocks of sensor records.
import { asciiBytes, asciiText } from './ascii';
import { unpaddedLength } from './bytes';
import { counted, hex, hexBytes } from './notation';
import {
  decodeOccPacket,
  describeOccCommand,
  describeOccStatus,
  longestOccData,
  OCC_HEADER_BYTES,
  OccCommandType,
  OccFormatError,
  OccStatus,
  type OccPacket,
} from './occProtocol';
import {
  channelsOf,
  layoutBytes,
  readOccFields,
  sensorLayout,
  writeOccFields,
  type OccChannel,
  type SensorBlockName,
  type SensorRecord,
} from './occSensors';

export const POLL_HEADER = {
  status: 1,
  throttling: 1,
  occsPresent: 1,
  configurationWanted: 1,
  state: 1,
  mode: 1,
  idlePowerSaver: 1,
  errorLogId: 1,
  errorLogAddress: 4,
  errorLogLength: 2,
  errorLogSource: 1,
  gpusPresent: 1,
} as const;

export type PollHeader = Readonly<Record<keyof typeof POLL_HEADER, number>>;

/** The bits of the header's `status`. */
export const OccRole = {
  master: 0x80,
  firMaster: 0x40,
  ownsPStates: 0x10,
  simulated: 0x08,
  observationReady: 0x02,
  activeReady: 0x01,
} as const;

export const OccRunState = {
  standby: 1,
  observation: 2,
  active: 3,
  safe: 4,
  characterization: 5,
} as const;

const OFFSET = { codeLevel: 16, marker: 32, blockCount: 38, version: 39, blocks: 40 } as const;
const MARKER = 'SENSOR';
const BLOCK_HEADER_VERSION = 1;
const NAME_BYTES = 4;
const BLOCK_HEADER = { name: NAME_BYTES, reserved: 1, format: 1, size: 1, count: 1 } as const;
const BLOCK_HEADER_BYTES = layoutBytes(BLOCK_HEADER);

export interface SensorBlock {
  readonly name: string;
  readonly format: number;
  readonly count: number;
  /** Undefined if the name or the format is unknown. */
  readonly records: readonly SensorRecord[] | undefined;
}

export interface OccPoll {
  readonly header: PollHeader;
  readonly codeLevel: string;
  readonly blocks: readonly SensorBlock[];
  readonly channels: readonly OccChannel[];
}

/** The record with the system's power and its caps. Only the master OCC sends one. */
export function capsOf({ channels }: OccPoll): SensorRecord | undefined {
  return channels.find(({ record }) => record.block === 'CAPS')?.record;
}

/** The watts that a user's cap may have. Undefined if this OCC takes no cap. */
export function userCapRange(poll: OccPoll): { least: number; most: number } | undefined {
  const caps = poll.header.status & OccRole.master ? capsOf(poll)?.fields : undefined;
  return caps && { least: Number(caps.capMinSoft ?? caps.capMin), most: Number(caps.capMax) };
}

export type BlockContents = readonly [
  name: SensorBlockName,
  format: number,
  records: readonly Readonly<Record<string, number | bigint>>[],
];

/** A field that is not given is 0. */
export function encodePoll(
  header: Partial<PollHeader>,
  codeLevel: string,
  blocks: readonly BlockContents[],
): Uint8Array {
  const start = new Uint8Array(OFFSET.blocks);
  writeOccFields(POLL_HEADER, start, 0, header);
  start.set(asciiBytes(codeLevel), OFFSET.codeLevel);
  start.set([...asciiBytes(MARKER), blocks.length, BLOCK_HEADER_VERSION], OFFSET.marker);
  return Uint8Array.from([...start, ...blocks.flatMap((block) => [...encodeBlock(block)])]);
}

function encodeBlock([name, format, records]: BlockContents): Uint8Array {
  const layout = sensorLayout(name, format)!;
  const size = layoutBytes(layout);
  const bytes = new Uint8Array(BLOCK_HEADER_BYTES + size * records.length);
  bytes.set(asciiBytes(name));
  writeOccFields(BLOCK_HEADER, bytes, 0, { format, size, count: records.length });
  for (const [index, record] of records.entries()) {
    writeOccFields(layout, bytes, BLOCK_HEADER_BYTES + size * index, record);
  }
  return bytes;
}

/** Throws an `OccFormatError` for data that is cut short or contradicts itself. */
export function decodePoll(data: Uint8Array): OccPoll {
  checkHeader(data);
  const blockCount = data[OFFSET.blockCount]!;
  const blocks: SensorBlock[] = [];
  let offset: number = OFFSET.blocks;
  while (blocks.length < blockCount) {
    const [block, end] = decodeBlock(data, offset, `block ${blocks.length + 1} of ${blockCount}`);
    blocks.push(block);
    offset = end;
  }
  if (offset < data.length) {
    throw new OccFormatError(
      `The poll claims ${counted(blockCount, 'sensor block')}, which end at offset ${offset}, ` +
        `but its data goes on for ${counted(data.length - offset, 'more byte')}.`,
    );
  }
  // As in Linux, a block replaces an earlier one of its name, and only the first CAPS record counts.
  const latest = new Map(blocks.flatMap(({ name, records }) => (records ? [[name, records]] : [])));
  const records = [...latest].flatMap(([name, all]) => (name === 'CAPS' ? all.slice(0, 1) : all));
  const fields = Object.entries(readOccFields(POLL_HEADER, data, 0));
  return {
    header: Object.fromEntries(fields.map(([name, value]) => [name, Number(value)])) as PollHeader,
    codeLevel: paddedText(data.subarray(OFFSET.codeLevel, OFFSET.marker)),
    blocks,
    channels: channelsOf(records),
  };
}

function checkHeader(data: Uint8Array): void {
  if (data.length < OFFSET.blocks) {
    throw new OccFormatError(
      `The poll has ${counted(data.length, 'byte')} of data, but its header alone takes ${OFFSET.blocks}.`,
    );
  }
  const marker = data.subarray(OFFSET.marker, OFFSET.blockCount);
  if (asciiText(marker) !== MARKER) {
    throw new OccFormatError(
      `The poll's data must have the text "${MARKER}" at offset ${OFFSET.marker}, but has ${hexBytes(marker)}.`,
    );
  }
  if (data[OFFSET.version] !== BLOCK_HEADER_VERSION) {
    throw new OccFormatError(
      `The poll's block headers are of version ${data[OFFSET.version]}. Only version ${BLOCK_HEADER_VERSION} is known.`,
    );
  }
}

function decodeBlock(
  data: Uint8Array,
  offset: number,
  which: string,
): [block: SensorBlock, end: number] {
  const start = offset + BLOCK_HEADER_BYTES;
  if (start > data.length) {
    throw new OccFormatError(
      `The header of sensor ${which} should be at offset ${offset}, but the poll's data ends at ${data.length}.`,
    );
  }
  const name = paddedText(data.subarray(offset, offset + NAME_BYTES));
  const header = readOccFields(BLOCK_HEADER, data, offset);
  const [format, size, count] = [Number(header.format), Number(header.size), Number(header.count)];
  const layout = sensorLayout(name, format);
  const end = start + size * count;
  const claim = `Sensor ${which} ("${name}", at offset ${offset}) claims ${counted(count, 'record')} of ${counted(size, 'byte')}`;
  if (end > data.length) {
    throw new OccFormatError(`${claim}, but the poll's data has only ${data.length - start} more.`);
  }
  if (layout && count > 0 && size !== layoutBytes(layout)) {
    throw new OccFormatError(
      `${claim}, but a record of format ${hex(format, 2)} has ${layoutBytes(layout)}.`,
    );
  }
  const records =
    layout &&
    Array.from({ length: count }, (_, index) => {
      const offset = start + size * index;
      const fields = readOccFields(layout, data, offset);
      return { block: name as SensorBlockName, format, layout, offset, fields };
    });
  return [{ name, format, count, records }, end];
}

/**
 * Reads a whole response as a user has captured it. The checksum may be missing. If it is there,
 * the rest of the SRAM buffer may follow it. Throws an `OccFormatError`.
 */
export function decodePollResponse(bytes: Uint8Array): { packet: OccPacket; poll: OccPoll } {
  if (bytes.length < OCC_HEADER_BYTES.response) {
    throw new OccFormatError(
      `The response has ${counted(bytes.length, 'byte')}, but its header alone takes ${OCC_HEADER_BYTES.response}.`,
    );
  }
  const packet = decodeOccPacket('response', bytes);
  const problem = whyNotAPoll(packet, bytes.length);
  if (problem) throw new OccFormatError(problem);
  return { packet, poll: decodePoll(packet.data) };
}

function whyNotAPoll(packet: OccPacket, byteCount: number): string | undefined {
  const { type, status, length, data, checksum, expectedChecksum } = packet;
  if (type !== OccCommandType.poll || status !== OccStatus.success) {
    return (
      `This is a response to the command ${describeOccCommand(type)}, with the status ` +
      `${describeOccStatus(status)}. Only a successful poll has sensors.`
    );
  }
  const claim = `The response's header claims ${counted(length, 'byte')} of data`;
  if (length > longestOccData('response')) {
    return `${claim}, but the OCC's buffer holds at most ${longestOccData('response')}.`;
  }
  if (data.length < length) return `${claim}, but it is cut short after ${data.length}.`;
  if (byteCount === packet.size - 1) return `${claim}, and one byte follows: half of a checksum.`;
  if (checksum !== undefined && checksum !== expectedChecksum) {
    return (
      `${claim}. The checksum after those is ${hex(checksum, 4)}, but the bytes before it add up ` +
      `to ${hex(expectedChecksum, 4)}.`
    );
  }
  return undefined;
}

/** Text that zeros fill up to its field's size. */
function paddedText(bytes: Uint8Array): string {
  return asciiText(bytes.subarray(0, unpaddedLength(bytes)));
}
