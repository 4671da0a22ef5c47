// The files that Linux makes of a poll response, as its Documentation/hwmon/occ.rst lists them.
import { countSetBits } from '../../hardware/bytes';
import { hexDigits } from '../../hardware/notation';
import { OccRole, type OccPoll } from '../../hardware/occPoll';
import {
  hasSensorFailed,
  isRegulatorAlarm,
  Throttle,
  type OccChannel,
  type SensorBlockName,
} from '../../hardware/occSensors';
import type { OccFailure } from './errors';

/** Each file's text without its newline, or the errno that reading it gives. */
export type HwmonFiles = Map<string, string | OccFailure>;

/** By the part of the file's name after the channel's. A file whose value is undefined is absent. */
type Attributes = Record<string, bigint | string | OccFailure | undefined>;

const MILLI = 1000n;
const MICRO = 1_000_000n;
/** In an EXTN record's flags: it has a sensor's id in place of a name. */
const EXTENSION_HAS_ID = 0x80n;

const times = (value: bigint | undefined, scale: bigint): bigint | undefined =>
  value === undefined ? undefined : value * scale;

const lowerHex = (value: bigint, digits: number): string => hexDigits(value, digits).toLowerCase();

const ATTRIBUTES: Record<SensorBlockName, (channel: OccChannel, sampleUs: bigint) => Attributes> = {
  TEMP: (channel) => {
    const { id, fruType, throttleDegrees } = channel.record.fields;
    return {
      label: id,
      [isRegulatorAlarm(channel.record) ? 'alarm' : 'input']: temperatureOf(channel),
      fru_type: fruType,
      fault: fruType === undefined ? undefined : BigInt(hasSensorFailed(channel.record)),
      max: times(throttleDegrees, MILLI),
    };
  },
  FREQ: ({ record: { fields } }) => ({ label: fields.id, input: fields.megahertz }),
  POWR: ({ record: { fields }, reading, rail }, sampleUs) => {
    const samples = fields[rail ? `${rail}Samples` : 'samples']!;
    const sum = fields[rail ? `${rail}Sum` : 'sum']!;
    const label = [fields.id, fields.function, fields.channel, rail];
    return {
      label: label.filter((part) => part !== undefined).join('_'),
      input: fields[reading]! * MICRO,
      average: samples === 0n ? 0n : (sum * MICRO) / samples,
      average_interval: samples * sampleUs,
    };
  },
  CAPS: ({ record: { fields } }) => ({
    label: 'system',
    input: times(fields.watts, MICRO),
    cap: times(fields.cap, MICRO),
    cap_not_redundant: times(fields.capNotRedundant, MICRO),
    cap_max: times(fields.capMax, MICRO),
    cap_min: times(fields.capMin, MICRO),
    cap_min_soft: times(fields.capMinSoft, MICRO),
    cap_user: times(fields.capUser, MICRO),
    cap_user_source: fields.source,
  }),
  EXTN: ({ record: { fields } }) => ({
    label: fields.flags! & EXTENSION_HAS_ID ? fields.id : lowerHex(fields.id!, 8),
    flags: lowerHex(fields.flags!, 2),
    input: lowerHex(fields.data!, 12),
  }),
};

function temperatureOf({ name, record }: OccChannel): bigint | OccFailure {
  const { degrees, fruType } = record.fields;
  if (hasSensorFailed(record)) {
    return { errno: 'EREMOTEIO', reason: `The OCC reports that the sensor ${name} has failed.` };
  }
  if (isRegulatorAlarm(record)) return degrees!;
  if (degrees === 0n && fruType !== undefined) {
    return { errno: 'EAGAIN', reason: `The OCC has no reading from the sensor ${name} yet.` };
  }
  return degrees! * MILLI;
}

export function channelFiles(channel: OccChannel, sampleUs: number): HwmonFiles {
  const files: HwmonFiles = new Map();
  const attributes = ATTRIBUTES[channel.record.block](channel, BigInt(sampleUs));
  for (const [attribute, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    files.set(`${channel.name}_${attribute}`, typeof value === 'bigint' ? `${value}` : value);
  }
  return files;
}

/** The status files that come from the poll. The driver adds `occ_active` and `occ_error`. */
export function statusFiles({ header }: OccPoll): HwmonFiles {
  const { status, throttling, occsPresent } = header;
  const flag = (bits: number): number => (bits === 0 ? 0 : 1);
  const isMaster = flag(status & OccRole.master);
  const values = {
    occ_master: isMaster,
    occ_state: header.state,
    occ_mode: header.mode,
    occ_ips_status: header.idlePowerSaver,
    occs_present: isMaster ? countSetBits(occsPresent) : 1,
    occ_dvfs_overtemp: flag(throttling & Throttle.overTemperature),
    occ_dvfs_power: flag(throttling & Throttle.powerCap),
    occ_dvfs_vdd: flag(throttling & Throttle.vddTemperature),
    occ_mem_throttle: flag(throttling & Throttle.memory),
    occ_quick_pwr_drop: flag(throttling & Throttle.redundantPowerLost),
    occ_gpu_throttle: throttling & Throttle.gpus,
  };
  return new Map(Object.entries(values).map(([name, value]) => [name, `${value}`]));
}

/** All that a poll gives: the sensors' files, and then the status files. */
export function pollFiles(poll: OccPoll, sampleUs: number): HwmonFiles {
  const sensors = poll.channels.flatMap((channel) => [...channelFiles(channel, sampleUs)]);
  return new Map([...sensors, ...statusFiles(poll)]);
}

/** The form that `--json` prints, in which a file that gives an errno is null. */
export function hwmonJson(files: HwmonFiles): Record<string, string | null> {
  return Object.fromEntries(
    Array.from(files, ([name, text]) => [name, typeof text === 'string' ? text : null]),
  );
}

/** One line for each file, with the values in a column. */
export function hwmonLines(files: HwmonFiles): string[] {
  const width = Math.max(0, ...Array.from(files.keys(), ({ length }) => length));
  return Array.from(files, ([name, text]) => {
    const value = typeof text === 'string' ? text : `${text.errno}: ${text.reason}`;
    return `${name.padEnd(width)}  ${value}`;
  });
}
