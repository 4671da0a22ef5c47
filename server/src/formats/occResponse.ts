// Explains an OCC's poll response that a user has pasted as hex.
import { pollFiles, type HwmonFiles } from '../bmc/occ/hwmon';
import { counted, hex } from '../hardware/notation';
import { decodePollResponse, OccRunState, type OccPoll } from '../hardware/occPoll';
import { OCC_GENERATIONS, OccFormatError, type OccPacket } from '../hardware/occProtocol';
import { describeChannel, describeRoles, describeThrottling } from '../hardware/occWording';
import { FormatError } from './formatError';
import { numberedLines } from './text';

const HOW_TO_GIVE =
  "Give only the response's bytes, such as 01 00 00 00 7B, with no offsets or text beside them. " +
  'For a file, use `spiseq decode occ - < FILE`.';

export interface ExplainedPoll {
  /** A name and its value for each fact about the response as a whole. */
  readonly summary: Readonly<Record<string, string>>;
  /** The same for each sensor, by the name of its hwmon channel. */
  readonly sensors: Readonly<Record<string, string>>;
  readonly hwmon: HwmonFiles;
}

/** Throws a `FormatError` for text that is not hex, or for a damaged response. */
export function explainPollResponse(text: string): ExplainedPoll {
  const bytes = parseHexBytes(text);
  if (bytes.length === 0) throw new FormatError(`There is no response to decode. ${HOW_TO_GIVE}`);
  try {
    const { packet, poll } = decodePollResponse(bytes);
    // A response does not name its generation, but only POWER8 sends format 1 of POWR.
    const isP8 = poll.blocks.some(({ name, format }) => name === 'POWR' && format === 1);
    return {
      summary: { ...summarizePacket(packet, bytes.length), ...summarizePoll(poll) },
      sensors: Object.fromEntries(poll.channels.map((one) => [one.name, describeChannel(one)])),
      hwmon: pollFiles(poll, OCC_GENERATIONS[isP8 ? 'p8' : 'p10'].sampleUs),
    };
  } catch (error) {
    throw error instanceof OccFormatError ? new FormatError(error.message) : error;
  }
}

function summarizePacket(packet: OccPacket, byteCount: number): Record<string, string> {
  const { sequence, length, checksum, size } = packet;
  return {
    response: `poll, sequence ${sequence}, success, ${counted(length, 'byte')} of data`,
    checksum: checksum === undefined ? 'not given' : `${hex(checksum, 4)}, which is right`,
    ...(byteCount > size && {
      ignored: `${counted(byteCount - size, 'byte')} after the checksum`,
    }),
  };
}

function summarizePoll({ header, codeLevel, blocks }: OccPoll): Record<string, string> {
  const state = Object.entries(OccRunState).find(([, value]) => value === header.state)?.[0];
  const { errorLogId, errorLogLength, errorLogAddress } = header;
  const described = blocks.map(
    ({ name, format, count, records }) =>
      `${count} ${name} (format ${hex(format, 2)}${records ? '' : ', unknown and skipped'})`,
  );
  return {
    firmware: codeLevel,
    state: `${header.state} (${state ?? 'unknown'})`,
    status: `${hex(header.status, 2)} (${describeRoles(header.status)})`,
    throttling: `${hex(header.throttling, 2)} (${describeThrottling(header.throttling)})`,
    'error log':
      errorLogId === 0
        ? 'none'
        : `id ${errorLogId}, ${counted(errorLogLength, 'byte')} at ${hex(errorLogAddress, 8)}`,
    records: described.join(', ') || 'none',
  };
}

/** Groups of whole bytes, with or without `0x`, apart by spaces or commas, as in a C array. */
function parseHexBytes(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const [line, number] of numberedLines(text)) {
    for (const group of line.match(/[^\s,;{}[\]]+/g) ?? []) {
      const digits = /^(?:0x)?((?:[\da-f]{2})+)$|^0x([\da-f])$/i.exec(group);
      if (!digits) {
        const shown = JSON.stringify(group.length > 20 ? `${group.slice(0, 20)}…` : group);
        throw new FormatError(
          `${shown}, on line ${number}, is not whole bytes in hex. ${HOW_TO_GIVE}`,
          number,
        );
      }
      for (const [byte] of (digits[1] ?? digits[2]!).matchAll(/..?/g))
        bytes.push(parseInt(byte, 16));
    }
  }
  return Uint8Array.from(bytes);
}
