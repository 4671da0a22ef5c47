// The kinds of device. A new one is a file beside this, and an entry in the list.
import type { DeviceAddress, Environment } from '../events';
import { DevicePort, type Device, type DeviceKind, type OptionValues } from './device';
import { SEEPROM } from './seeprom';
import { STUB } from './stub';
import { TPM } from './tpm';

export const DEVICE_KINDS: readonly DeviceKind[] = [SEEPROM, TPM, STUB];

/** A device as a board declares it. */
export interface DeviceSetup extends DeviceAddress {
  /** The name of one of `DEVICE_KINDS`. */
  readonly kind: string;
  readonly options?: OptionValues;
}

/** A device as a part of the system's state. */
export interface PlacedDevice {
  readonly kind: string;
  readonly select: number;
  readonly state: unknown;
}

function kindNamed(name: string): DeviceKind {
  return DEVICE_KINDS.find((kind) => kind.name === name)!;
}

export function placeDevice({
  kind,
  select,
  options = {},
}: Omit<DeviceSetup, 'engine'>): PlacedDevice {
  return { kind, select, state: kindNamed(kind).initialState(options) };
}

export function createDevice(placed: PlacedDevice, engine: number, system: Environment): Device {
  const { kind, select, state } = placed;
  return kindNamed(kind).create(state, new DevicePort(engine, select, system));
}
