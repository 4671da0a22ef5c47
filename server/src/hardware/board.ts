// The board around the controllers: their addresses, their devices and their clocks.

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

/** The kind of device that each engine has on its default select line. */
export const STANDARD_DEVICES: readonly (string | undefined)[] = [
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

export type MuxOperation = keyof typeof ROOT_CTRL8;

/** The side that has the engine's wires. */
export function sideOf(portMux: number, engine: number): Side {
  return portMux & portMuxBit(engine) ? 'fsi' : 'pib';
}

/** The mux with every port on the FSI side, which Linux needs before it uses FSI2SPI. */
export const ALL_PORTS_TO_FSI = 0xf000_0000;

/** The ids by which the lock in `config` knows the masters that share a controller. */
export const Master = { hostboot: 9, sbe: 14 } as const;
export const DEFAULT_MASTER: number = Master.hostboot;

export const TIMINGS = {
  lockstep: 'The host waits for the sequencer after each access. The default.',
  overlap: 'The host goes on while bytes cross the wire, as on a chip.',
} as const;

export type Timing = keyof typeof TIMINGS;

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

/** The bytes on each wire while its sender has no data. */
export const IDLE_MOSI = 0xff;
export const IDLE_MISO = 0x00;
