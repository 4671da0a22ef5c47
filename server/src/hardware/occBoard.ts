// The OCC of the simulated board: what `.occ` chooses, and the sensors that it has by default.
import {
  configuredSensor,
  labelledId,
  type ConfiguredSensor,
  type SensorLabels,
} from './occLabels';
import { encodePoll, OccRole, OccRunState, type BlockContents } from './occPoll';
import type { OccFaultKind, OccGenerationName } from './occProtocol';

export interface OccSetup {
  readonly generation: OccGenerationName;
  /** The data of a poll response, whose sensors replace the default ones. */
  readonly poll?: Uint8Array;
  readonly labels?: SensorLabels;
  /** The `count` of each `.inject`. */
  readonly faults: Readonly<Partial<Record<OccFaultKind, number>>>;
}

export const DEFAULT_OCC: OccSetup = { generation: 'p10', faults: {} };

// The readings are invented. Each format takes the fields that it has.
const TEMPERATURES = [
  { id: 91, fruType: 0, degrees: 45, throttleDegrees: 85 },
  { id: 94, fruType: 0, degrees: 47, throttleDegrees: 85 },
  { id: 95, fruType: 2, degrees: 38, throttleDegrees: 85 },
  { id: 96, fruType: 6, degrees: 52, throttleDegrees: 85 },
];
const FREQUENCY = { id: 92, megahertz: 3500 };
const POWER = { id: 93, function: 1, channel: 2, samples: 2000, sum: 500_000, watts: 260 };
const CAPS = {
  cap: 2000,
  watts: 640,
  capNotRedundant: 1800,
  capMax: 2000,
  capMin: 600,
  capMinSoft: 400,
};
/** "FMIN": the P-state and the MHz of the lowest frequency. */
const EXTENSION = { id: 0x464d_494e, data: 0x5a_07d0_00_0000 };

const FORMATS = {
  p8: { TEMP: 0x01, FREQ: 0x01, POWR: 0x01, CAPS: 0x01 },
  p9: { TEMP: 0x02, FREQ: 0x02, POWR: 0x02, CAPS: 0x03 },
  p10: { TEMP: 0x10, FREQ: 0x02, POWR: 0x02, CAPS: 0x03 },
} as const;

/** The data of the poll response that the OCC gives when a run starts. */
export function firstPoll({ generation, poll }: OccSetup): Uint8Array {
  if (poll) return poll;
  const formats = FORMATS[generation];
  const blocks: BlockContents[] = [
    ['TEMP', formats.TEMP, TEMPERATURES],
    ['FREQ', formats.FREQ, [FREQUENCY]],
    ['POWR', formats.POWR, [POWER]],
    ['CAPS', formats.CAPS, [CAPS]],
  ];
  if (generation !== 'p8') blocks.push(['EXTN', 0x01, [EXTENSION]]);
  const status = OccRole.master | OccRole.observationReady | OccRole.activeReady;
  return encodePoll({ status, occsPresent: 1, state: OccRunState.active }, 'sim_occ_1', blocks);
}

const temperatureSensor = (name: string): ConfiguredSensor => ({
  name,
  thresholds: { WarningLow: 5000, WarningHigh: 78_000, CriticalLow: 0, CriticalHigh: 85_000 },
});

const powerSensor = (name: string, watts: number): ConfiguredSensor => ({
  name,
  thresholds: {
    WarningLow: 0,
    WarningHigh: watts * 900_000,
    CriticalLow: 0,
    CriticalHigh: watts * 1_000_000,
  },
});

/** By `labelledId`. POWER8's power label is only the id. */
const DEFAULT_SENSORS: Readonly<Record<string, ConfiguredSensor>> = {
  temp91: temperatureSensor('p0_core0_temp'),
  temp94: temperatureSensor('p0_core1_temp'),
  temp95: temperatureSensor('dimm0_temp'),
  temp96: temperatureSensor('p0_vdd_temp'),
  power93: powerSensor('p0_power', 400),
  power93_1_2: powerSensor('p0_power', 400),
  powersystem: powerSensor('total_power', CAPS.capMax),
};

/**
 * What the BMC makes of a hwmon channel, whose `_label` file has the text `label`. With no `labels`,
 * the other sensors of a captured response go by their channels' names.
 */
export function bmcSensorOf(
  { labels }: OccSetup,
  channel: string,
  label: string,
): ConfiguredSensor | undefined {
  if (labels) return configuredSensor(labels, channel, label);
  return DEFAULT_SENSORS[labelledId(channel, label)] ?? { name: channel, thresholds: {} };
}
