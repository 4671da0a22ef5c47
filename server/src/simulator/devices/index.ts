// The kinds of device. A new one is a file beside this, and an entry in the list.
import type { DeviceAddress, Environment } from '../events';
import {
  DevicePort,
  type Device,
  type DeviceKind,
  type DeviceSyntax,
  type OptionValues,
} from './device';
import { SEEPROM } from './seeprom';
import { STUB } from './stub';
import { TPM } from './tpm';

export const DEVICE_KINDS: readonly DeviceKind[] = [SEEPROM, TPM, STUB];

/** `.device none` leaves its select line empty. */
export const NO_DEVICE = 'none';

/** The options that every kind takes, since they describe its wiring. */
const WIRING_OPTIONS: DeviceSyntax['options'] = {
  reverse_bits: {
    type: 'integer',
    most: 1,
    summary: '1 if the device takes and sends each byte low bit first.',
  },
};

export const DEVICE_SYNTAXES: readonly DeviceSyntax[] = [
  ...DEVICE_KINDS.map(({ name, summary, options }) => ({
    name,
    summary,
    options: { ...options, ...WIRING_OPTIONS },
  })),
  { name: NO_DEVICE, summary: 'No device: it takes away the one that is there.', options: {} },
];

/** A device as a board declares it. */
export interface DeviceSetup extends DeviceAddress {
  /** The name of one of `DEVICE_SYNTAXES`. */
  readonly kind: string;
  readonly options?: OptionValues;
}

/** A device as a part of the system's state. */
export interface PlacedDevice {
  readonly kind: string;
  readonly select: number;
  readonly reversesBits: boolean;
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
  const reversesBits = options.reverse_bits === 1;
  return { kind, select, reversesBits, state: kindNamed(kind).initialState(options) };
}

export function createDevice(placed: PlacedDevice, engine: number, system: Environment): Device {
  const { kind, select, reversesBits, state } = placed;
  return kindNamed(kind).create(state, new DevicePort(engine, select, reversesBits, system));
}
