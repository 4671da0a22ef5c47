// What stands around the controllers: their addresses, their devices and their clocks.

export const ENGINE_COUNT = 6;
/** Where host code starts: the first engine that the boot code does not run from. */
export const DEFAULT_ENGINE = 2;
export const SELECT_LINES = [1, 2, 4, 8] as const;
export const DEFAULT_SELECT = 1;

export const SCOM_BASE = 0xc0000;
/** The SCOM addresses that one engine takes, of which nine are registers. */
export const ENGINE_STRIDE = 0x20;

export function scomAddress(engine: number, offset: number, base = SCOM_BASE): number {
  return base + ENGINE_STRIDE * engine + offset;
}

export function registerAt(
  address: number,
  base = SCOM_BASE,
): { engine: number; offset: number } | undefined {
  const engine = Math.floor((address - base) / ENGINE_STRIDE);
  if (engine < 0 || engine >= ENGINE_COUNT) return undefined;
  return { engine, offset: (address - base) % ENGINE_STRIDE };
}

/** The processor sees a SCOM register in memory at this base, plus 8 times its SCOM address. */
export const XSCOM_BASE = 0x0006_03fc_0000_0000;

export const DEVICE_KINDS = {
  seeprom: 'Microchip 25CSM04: a 512 KiB serial EEPROM.',
  tpm: 'The SPI framing of a TPM 2.0, over a plain register file.',
  stub: 'Any other device: it answers with the bytes queued by `reply`.',
} as const;

export type DeviceKind = keyof typeof DEVICE_KINDS;

/** By engine. Each device is on the default select line. */
export const STANDARD_DEVICES: readonly (DeviceKind | undefined)[] = [
  'seeprom',
  'seeprom',
  'seeprom',
  'seeprom',
  'tpm',
  undefined,
];

export const ROUTES = {
  scom: 'Straight from the processor. The default.',
  fsi2spi: "From the BMC over FSI, through the bridge that Linux's spi-fsi uses. Engines 0 to 3.",
  fsi2pib: 'From the BMC over FSI, through the SCOM engine.',
  sbefifo: 'From the BMC over FSI, as chip-ops to the Self Boot Engine.',
} as const;

export type RouteName = keyof typeof ROUTES;

/** Each of the first ports is switched by a mux to the processor's bus (PIB) or to FSI. */
export type Side = 'pib' | 'fsi';
export const MUXED_PORTS = 4;

/** The mux register's CFAM byte addresses: the register itself, and where a 1 sets or clears. */
export const ROOT_CTRL8 = { value: 0x2860, set: 0x2ca0, clear: 0x2ce0 } as const;

/** The port's bit in ROOT_CTRL8, set for the FSI side. */
export function portMuxBit(engine: number): number {
  return engine < MUXED_PORTS ? 0x8000_0000 >>> engine : 0;
}

/** The controller's unit clock in MHz, by the side that drives it. Assumed, so both are settings. */
export const UNIT_CLOCK_MHZ: Readonly<Record<Side, number>> = { pib: 533.25, fsi: 200 };

/** Assumed. */
export const SCOM_ACCESS_NS = 100;

export function sckMHz(unitClockMHz: number, divider: number): number {
  return unitClockMHz / (2 * (divider + 1));
}

/** The smallest divider that keeps SCK at or below a limit. */
export function dividerFor(unitClockMHz: number, limitMHz: number): number {
  return Math.ceil(unitClockMHz / (2 * limitMHz)) - 1;
}

/** What the bus carries where nobody has anything to say. */
export const IDLE_MOSI = 0xff;
export const IDLE_MISO = 0x00;
