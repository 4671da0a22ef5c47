// How an OCC's readings and flags are written for people, in `spiseq decode occ` and in Variables.
import { hexDigits } from './notation';
import { OccRole } from './occPoll';
import {
  FRU_TYPES,
  hasSensorFailed,
  isRegulatorAlarm,
  Throttle,
  type OccChannel,
  type SensorRecord,
} from './occSensors';

const ROLES = [
  [OccRole.master, 'master'],
  [OccRole.firMaster, 'FIR master'],
  [OccRole.ownsPStates, 'owns the P-states'],
  [OccRole.simulated, 'simulated'],
  [OccRole.observationReady, 'observation ready'],
  [OccRole.activeReady, 'active ready'],
] as const;

const THROTTLE_CAUSES = [
  [Throttle.overTemperature, 'over-temperature'],
  [Throttle.powerCap, 'power cap'],
  [Throttle.memory, 'memory temperature'],
  [Throttle.redundantPowerLost, 'redundant power lost'],
  [Throttle.vddTemperature, 'Vdd temperature'],
  [Throttle.gpus, 'GPUs'],
] as const;

function describeBits(bits: number, names: readonly (readonly [number, string])[]): string {
  return names.flatMap(([mask, name]) => (bits & mask ? [name] : [])).join(', ') || 'none';
}

export const describeRoles = (status: number): string => describeBits(status, ROLES);
export const describeThrottling = (bits: number): string => describeBits(bits, THROTTLE_CAUSES);

/** `45 °C (core, throttles above 85 °C)` */
export function describeChannel({ record, reading, rail }: OccChannel): string {
  const { fields } = record;
  const value = fields[reading]!;
  switch (record.block) {
    case 'TEMP':
      return describeTemperature(record);
    case 'FREQ':
      return `${value} MHz`;
    case 'POWR':
      return rail ? `${value} W (${rail})` : `${value} W`;
    case 'CAPS':
      return `${value} W (system, ${fields.capUser ? "user's cap" : 'cap'} ${fields.cap} W)`;
    case 'EXTN': {
      const name = String.fromCharCode(
        ...[24n, 16n, 8n, 0n].map((shift) => Number((fields.id! >> shift) & 0xffn)),
      );
      const text = /^(\w+)\0*$/.exec(name)?.[1];
      return `0x${hexDigits(value, 12)}${text ? ` (${text})` : ''}`;
    }
  }
}

function describeTemperature(record: SensorRecord): string {
  const { degrees, fruType, throttleDegrees } = record.fields;
  if (hasSensorFailed(record)) return 'failed';
  if (isRegulatorAlarm(record)) return `${degrees ? 'alarm' : 'no alarm'} (voltage regulator)`;
  if (fruType === undefined) return `${degrees} °C`;
  const part = FRU_TYPES[Number(fruType)]?.[0] ?? `FRU type ${fruType}`;
  const limit = throttleDegrees ? `, throttles above ${throttleDegrees} °C` : '';
  return `${degrees ? `${degrees} °C` : 'no reading'} (${part}${limit})`;
}
