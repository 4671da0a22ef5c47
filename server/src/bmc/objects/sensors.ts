// The BMC's sensor objects, which phosphor-hwmon makes of the OCC driver's files.
import { bmcSensorOf } from '../../hardware/occBoard';
import type { ConfiguredSensor } from '../../hardware/occLabels';
import type { OccDriver } from '../occ/driver';
import { channelFiles } from '../occ/hwmon';
import { FOLDER, NAMESPACE, type BmcObject, type BmcObjects, type Properties } from './tree';

/** By the start of a channel's name. A value times ten to the power of the scale is in the unit. */
const KINDS = [
  { prefix: 'temp', folder: 'sensors/temperature', scale: -3, unit: 'DegreesC' },
  { prefix: 'power', folder: 'sensors/power', scale: -6, unit: 'Watts' },
] as const;

/** After a failed poll a sensor keeps its last value, and is not `Functional`. */
export function sensorObjects(driver: OccDriver): BmcObjects {
  const channels = driver.state.active ? driver.poll.channels : [];
  const objects: Record<string, BmcObject> = {};
  for (const { prefix, folder, scale, unit } of KINDS) {
    objects[folder] = FOLDER;
    for (const channel of channels.filter(({ name }) => name.startsWith(prefix))) {
      const files = channelFiles(channel, driver.generation.sampleUs);
      const input = files.get(`${channel.name}_input`);
      const label = files.get(`${channel.name}_label`) as string;
      const sensor = bmcSensorOf(driver.setup, channel.name, label);
      if (!sensor || input === undefined) continue;
      const value = typeof input === 'string' ? Number(input) : undefined;
      // Ids may repeat. The first channel with a name keeps it.
      objects[`${folder}/${sensor.name}`] ??= {
        properties: {
          ...(value !== undefined && { Value: value }),
          Scale: scale,
          Unit: `${NAMESPACE}.Sensor.Value.Unit.${unit}`,
          Functional: value !== undefined && !driver.state.lastFailure,
          ...sensor.thresholds,
          ...alarmsOf(sensor, value ?? NaN),
        },
      };
    }
  }
  return objects;
}

/** A value that equals a threshold raises its alarm. */
function alarmsOf({ thresholds }: ConfiguredSensor, value: number): Properties {
  return {
    WarningAlarmHigh: value >= (thresholds.WarningHigh ?? Infinity),
    WarningAlarmLow: value <= (thresholds.WarningLow ?? -Infinity),
    CriticalAlarmHigh: value >= (thresholds.CriticalHigh ?? Infinity),
    CriticalAlarmLow: value <= (thresholds.CriticalLow ?? -Infinity),
  };
}
