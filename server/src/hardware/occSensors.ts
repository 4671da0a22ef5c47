// The records in an OCC's poll response. Each layout serves both to write a record and to read it.
import { readBigEndian, writeBigEndian } from './bytes';

/** Each field's size in bytes, in the order of the fields. */
export type OccLayout = Readonly<Record<string, number>>;

/** A field that the record's format lacks is undefined. */
export type OccFields = Readonly<Partial<Record<string, bigint>>>;

export type NewOccFields = Readonly<Partial<Record<string, number | bigint>>>;

export function layoutBytes(layout: OccLayout): number {
  return Object.values(layout).reduce((total, size) => total + size, 0);
}

export function readOccFields(layout: OccLayout, bytes: Uint8Array, offset: number): OccFields {
  const fields: Record<string, bigint> = {};
  for (const [name, size] of Object.entries(layout)) {
    fields[name] = readBigEndian(bytes, offset, size);
    offset += size;
  }
  return fields;
}

/** Writes those of `fields` that the layout has, and leaves the other bytes alone. */
export function writeOccFields(
  layout: OccLayout,
  bytes: Uint8Array,
  offset: number,
  fields: NewOccFields,
): void {
  for (const [name, size] of Object.entries(layout)) {
    const value = fields[name];
    if (value !== undefined) writeBigEndian(bytes, offset, size, value);
    offset += size;
  }
}

/** Format 0xA0 of POWR has four sensors in one record. Their fields begin with these names. */
const POWER_RAILS = ['system', 'proc', 'vdd', 'vdn'] as const;

const rail = (name: (typeof POWER_RAILS)[number]): OccLayout => ({
  [`${name}Watts`]: 2,
  [`${name}Samples`]: 4,
  [`${name}Sum`]: 8,
});

const CAPS = { cap: 2, watts: 2, capNotRedundant: 2, capMax: 2, capMin: 2 };

/** By the block's name and its format number. */
export const SENSOR_FORMATS = {
  TEMP: {
    0x01: { id: 2, degrees: 2 },
    0x02: { id: 4, fruType: 1, degrees: 1 },
    0x10: { id: 4, fruType: 1, degrees: 1, throttleDegrees: 1, reserved: 1 },
  },
  FREQ: {
    0x01: { id: 2, megahertz: 2 },
    0x02: { id: 4, megahertz: 2 },
  },
  POWR: {
    0x01: { id: 2, samples: 4, sum: 4, watts: 2 },
    0x02: { id: 4, function: 1, channel: 1, reserved: 2, samples: 4, sum: 8, watts: 2 },
    0xa0: {
      id: 4,
      systemUpdateUs: 2,
      ...rail('system'),
      reserved: 4,
      procUpdateUs: 2,
      ...rail('proc'),
      ...rail('vdd'),
      ...rail('vdn'),
    },
  },
  CAPS: {
    0x01: { ...CAPS, capUser: 2 },
    0x02: { ...CAPS, capUser: 2, source: 1 },
    0x03: { ...CAPS, capMinSoft: 2, capUser: 2, source: 1 },
  },
  EXTN: {
    0x01: { id: 4, flags: 1, reserved: 1, data: 6 },
  },
} as const satisfies Record<string, Record<number, OccLayout>>;

export type SensorBlockName = keyof typeof SENSOR_FORMATS;

export function sensorLayout(name: string, format: number): OccLayout | undefined {
  if (!Object.hasOwn(SENSOR_FORMATS, name)) return undefined;
  const formats: Readonly<Record<number, OccLayout>> = SENSOR_FORMATS[name as SensorBlockName];
  return formats[format];
}

/** The bits of the poll's `throttling` byte: why the OCC is slowing the machine down. */
export const Throttle = {
  overTemperature: 0x80,
  powerCap: 0x40,
  memory: 0x20,
  redundantPowerLost: 0x10,
  vddTemperature: 0x08,
  gpus: 0x07,
} as const;

const FIRST_GPU = 0x01;

/** By FRU type: the part that a temperature is of, and the bit that is set when it is too hot. */
export const FRU_TYPES: readonly (readonly [part: string, throttle: number])[] = [
  ['core', Throttle.overTemperature],
  ['memory buffer', Throttle.memory],
  ['DIMM', Throttle.memory],
  ['memory controller and DRAM', Throttle.memory],
  ['GPU', FIRST_GPU],
  ['GPU memory', FIRST_GPU],
  ['Vdd regulator', Throttle.vddTemperature],
  ['PMIC', Throttle.memory],
  ['external memory controller sensor', Throttle.memory],
  ['processor I/O', Throttle.overTemperature],
];

export interface SensorRecord {
  readonly block: SensorBlockName;
  readonly format: number;
  readonly layout: OccLayout;
  /** Where the record begins in the poll's data. */
  readonly offset: number;
  readonly fields: OccFields;
}

/** In format 2 only, FRU type 3 is a voltage regulator, which gives an alarm and no temperature. */
export function isRegulatorAlarm({ format, fields }: SensorRecord): boolean {
  return format === 0x02 && fields.fruType === 3n;
}

/** A temperature sensor that has failed reads as all ones. */
export function hasSensorFailed({ layout, fields }: SensorRecord): boolean {
  return fields.degrees === 256n ** BigInt(layout.degrees!) - 1n;
}

/** One sensor, under the name that Linux's hwmon gives it. */
export interface OccChannel {
  /** `temp1`, `power2` */
  readonly name: string;
  readonly record: SensorRecord;
  /** The field that has its reading. */
  readonly reading: string;
  /** Which of the four sensors in a POWR record of format 0xA0 it is. */
  readonly rail?: (typeof POWER_RAILS)[number];
}

/** In the order in which channels are numbered, so that CAPS takes the power number after POWR's. */
const CHANNEL_KINDS = [
  ['TEMP', 'temp', 'degrees'],
  ['FREQ', 'freq', 'megahertz'],
  ['POWR', 'power', 'watts'],
  ['CAPS', 'power', 'watts'],
  ['EXTN', 'extn', 'data'],
] as const;

export function channelsOf(records: readonly SensorRecord[]): OccChannel[] {
  const counts: Record<string, number> = {};
  return CHANNEL_KINDS.flatMap(([block, kind, reading]) => {
    const nextName = (): string => `${kind}${(counts[kind] = (counts[kind] ?? 0) + 1)}`;
    return records
      .filter((record) => record.block === block)
      .flatMap((record): OccChannel[] =>
        reading in record.layout
          ? [{ name: nextName(), record, reading }]
          : POWER_RAILS.map((rail) => ({
              name: nextName(),
              record,
              reading: `${rail}Watts`,
              rail,
            })),
      );
  });
}

/** The most that the channel's field can hold. */
export function largestReading({ record, reading }: OccChannel): number {
  return 256 ** record.layout[reading]! - 1;
}
