// Sends one command to the OCC and waits for its response, as Linux's /dev/occN does.
import { counted, duration, hex } from '../../hardware/notation';
import {
  decodeOccPacket,
  describeOccCommand,
  describeOccStatus,
  encodeOccPacket,
  errnoOfOccStatus,
  longestOccData,
  OCC_BUFFER_BYTES,
  OCC_RETRY_NS,
  OCC_TIMEOUT_NS,
  OccStatus,
  roundUpToSramWords,
  type OccPacket,
} from '../../hardware/occProtocol';
import type { RouteDetail } from '../../simulator/events';
import type { Steps } from '../../simulator/steps';
import type { System } from '../../simulator/system';
import { OccError } from './errors';

/** The way to the OCC's SRAM. Each method throws an `OccError` if the OCC is out of reach. */
export interface OccTransport {
  /** Writes whole words to the command buffer, and raises the attention. */
  send(command: Uint8Array): Steps;
  /** Reads the first word of the response buffer. */
  readStart(): Steps<Uint8Array>;
  /** Gives the first `length` bytes, a whole number of words. `start` has just been read. */
  readWhole(start: Uint8Array, length: number): Steps<Uint8Array>;
}

export interface OccLink {
  readonly transport: OccTransport;
  readonly system: Pick<System, 'timeNs' | 'pass' | 'listener'>;
}

export interface CommandCounter {
  /** The sequence number of the latest command. */
  sequence: number;
}

type OccCommand = Pick<OccPacket, 'sequence' | 'type' | 'data'>;

const CHECKSUM_TRIES = 3;

/** Gives the response's data. Any status but success is an `OccError`. */
export function* sendOccCommand(
  link: OccLink,
  counter: CommandCounter,
  type: number,
  data: Uint8Array,
): Steps<Uint8Array> {
  if (data.length > longestOccData('command')) {
    throw new OccError(
      'EINVAL',
      `An OCC command has at most ${longestOccData('command')} bytes of data, not ${data.length}.`,
    );
  }
  for (let tries = 1; ; tries++) {
    // The sequence number skips 0, which an empty response buffer would match.
    counter.sequence = (counter.sequence % 255) + 1;
    const response = yield* tracedExchange(link, { sequence: counter.sequence, type, data });
    const { status, checksum, expectedChecksum } = response;
    if (checksum === expectedChecksum) {
      if (status === OccStatus.success) return response.data;
      throw new OccError(
        errnoOfOccStatus(status),
        `The OCC answers the command ${describeOccCommand(type)} with the status ${describeOccStatus(status)}.`,
      );
    }
    if (tries === CHECKSUM_TRIES) {
      throw new OccError(
        'EBADE',
        `The OCC's response had a bad checksum ${tries} times in a row. The last had ` +
          `${hex(checksum ?? 0, 4)}, but its bytes add up to ${hex(expectedChecksum, 4)}.`,
      );
    }
  }
}

/** Marks the command's start and end, so that the trace and the bus view can group its accesses. */
function* tracedExchange(link: OccLink, command: OccCommand): Steps<OccPacket> {
  const { system } = link;
  const tell = (direction: RouteDetail['direction'], meaning: string): void =>
    system.listener.routeDetail?.({
      layer: 'occ',
      direction,
      timeNs: system.timeNs,
      raw: '',
      meaning,
    });
  tell('request', `command ${describeOccCommand(command.type)}, sequence ${command.sequence}`);
  try {
    const response = yield* exchange(link, command);
    const { status, length, checksum, expectedChecksum } = response;
    const flaw = checksum === expectedChecksum ? '' : ', with a bad checksum';
    tell('response', `status ${describeOccStatus(status)}, ${counted(length, 'byte')}${flaw}`);
    return response;
  } catch (error) {
    tell('response', (error as Error).message);
    throw error;
  }
}

function* exchange(
  { transport, system }: OccLink,
  { sequence, type, data }: OccCommand,
): Steps<OccPacket> {
  const packet = encodeOccPacket([sequence, type], data);
  const padded = new Uint8Array(roundUpToSramWords(packet.length));
  padded.set(packet);
  yield* transport.send(padded);

  const isReady = (response: OccPacket): boolean =>
    response.sequence === sequence &&
    response.type === type &&
    response.status !== OccStatus.inProgress &&
    response.status !== OccStatus.initialising;
  const deadline = system.timeNs + OCC_TIMEOUT_NS;
  for (let looks = 1; ; looks++) {
    const start = yield* transport.readStart();
    let response = decodeOccPacket('response', start);
    // No OCC is done by the first look. What looks ready then is an old response that happens to
    // have the same sequence number.
    if (looks > 1 && isReady(response)) {
      if (response.size > OCC_BUFFER_BYTES) throw tooLong(response);
      if (response.size > start.length) {
        const whole = yield* transport.readWhole(start, roundUpToSramWords(response.size));
        response = decodeOccPacket('response', whole);
      }
      if (isReady(response)) return response;
    }
    if (system.timeNs >= deadline) throw timedOut(response, sequence, type);
    yield system.pass(OCC_RETRY_NS);
  }
}

function tooLong({ length }: OccPacket): OccError {
  return new OccError(
    'EMSGSIZE',
    `The OCC's response claims ${counted(length, 'byte')} of data, but its buffer holds at most ${longestOccData('response')}.`,
  );
}

function timedOut(seen: OccPacket, sequence: number, type: number): OccError {
  const why =
    seen.sequence === sequence && seen.type === type
      ? `Its status is still ${describeOccStatus(seen.status)}.`
      : 'Its buffer still holds the response to another command.';
  return new OccError(
    'ETIMEDOUT',
    `The OCC has not answered the command ${describeOccCommand(type)} in ${duration(OCC_TIMEOUT_NS)}. ${why}`,
  );
}
