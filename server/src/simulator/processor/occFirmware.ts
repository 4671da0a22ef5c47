// What the OCC's firmware does with a command. Its only state is the data of its next poll
// response, so each function takes that data and gives it back changed.
import {
  capsOf,
  decodePoll,
  POLL_HEADER,
  userCapRange,
  type OccPoll,
} from '../../hardware/occPoll';
import {
  longestOccData,
  OccCommandType,
  OccStatus,
  type OccGeneration,
  type OccPacket,
} from '../../hardware/occProtocol';
import {
  FRU_TYPES,
  hasSensorFailed,
  isRegulatorAlarm,
  Throttle,
  writeOccFields,
  type OccChannel,
  type NewOccFields,
  type SensorRecord,
} from '../../hardware/occSensors';

/** Assumed, for the formats whose records do not give a limit. */
const THROTTLE_DEGREES = 85n;
const CAP_SET_BY_BMC = 1;

export interface OccOutcome {
  readonly status: number;
  readonly response?: Uint8Array;
  /** The new poll data, if the command has changed it. */
  readonly sensors?: Uint8Array;
}

export function runOccCommand(
  command: OccPacket,
  sensors: Uint8Array,
  generation: OccGeneration,
): OccOutcome {
  const { type, length, data } = command;
  if (length > longestOccData('command')) return { status: OccStatus.badLength };
  if (command.checksum !== command.expectedChecksum) return { status: OccStatus.badChecksum };
  if (type === OccCommandType.setPowerCap) return setPowerCap(data, sensors);
  if (type !== OccCommandType.poll) return { status: OccStatus.badCommand };
  if (length !== 1) return { status: OccStatus.badLength };
  if (data[0] !== generation.pollVersion) return { status: OccStatus.badData };
  return { status: OccStatus.success, response: sensors };
}

function setPowerCap(data: Uint8Array, sensors: Uint8Array): OccOutcome {
  const poll = decodePoll(sensors);
  const range = userCapRange(poll);
  if (!range) return { status: OccStatus.badCommand };
  if (data.length !== 2) return { status: OccStatus.badLength };
  const watts = (data[0]! << 8) | data[1]!;
  if (watts !== 0 && (watts < range.least || watts > range.most))
    return { status: OccStatus.badData };
  const fields = { capUser: watts, cap: watts || range.most, source: watts && CAP_SET_BY_BMC };
  return { status: OccStatus.success, sensors: withFields(sensors, capsOf(poll)!, fields) };
}

/** A restart makes the OCC forget the user's cap. */
export function withoutUserCap(sensors: Uint8Array): Uint8Array {
  const caps = capsOf(decodePoll(sensors));
  if (!caps?.fields.capUser) return sensors;
  return withFields(sensors, caps, { capUser: 0n, cap: caps.fields.capMax, source: 0n });
}

export function withReading(sensors: Uint8Array, channel: OccChannel, value: bigint): Uint8Array {
  return withFields(sensors, channel.record, { [channel.reading]: value });
}

/** A throttle bit that no reading explains is left alone, so that a captured response keeps it. */
function withFields(sensors: Uint8Array, record: SensorRecord, fields: NewOccFields): Uint8Array {
  const changed = Uint8Array.from(sensors);
  writeOccFields(record.layout, changed, record.offset, fields);
  const before = decodePoll(sensors);
  const causes = throttleCauses(decodePoll(changed));
  const settled = causes | throttleCauses(before);
  const throttling = (before.header.throttling & ~settled) | causes;
  writeOccFields(POLL_HEADER, changed, 0, { throttling });
  return changed;
}

function throttleCauses(poll: OccPoll): number {
  const cap = capsOf(poll)?.fields.cap;
  let bits = 0;
  for (const { name, record, reading } of poll.channels) {
    if (record.block === 'TEMP') bits |= throttleForTemperature(record);
    // No part can draw more than the whole system does, so any reading above the cap breaks it.
    if (name.startsWith('power') && cap && record.fields[reading]! > cap) bits |= Throttle.powerCap;
  }
  return bits;
}

function throttleForTemperature(record: SensorRecord): number {
  const { degrees, throttleDegrees, fruType = 0n } = record.fields;
  if (hasSensorFailed(record) || isRegulatorAlarm(record)) return 0;
  if (degrees! <= (throttleDegrees || THROTTLE_DEGREES)) return 0;
  return FRU_TYPES[Number(fruType)]?.[1] ?? Throttle.overTemperature;
}
