// FSI2PIB and FSI2SPI: two CFAM engines, with one layout, that turn words into 64-bit accesses.
import { ENGINE_COUNT, MUXED_PORTS, SCOM_BASE, type Side } from './board';
import { hex } from './notation';

/** Offsets within the engine. Writing `command` starts an access; writing `status` resets the PIB. */
export const BRIDGE_REGISTER = {
  dataHigh: 0x00,
  dataLow: 0x04,
  command: 0x08,
  reset: 0x18,
  status: 0x1c,
} as const;

/** In `command`. The other bits are the register's address. */
export const BRIDGE_WRITE = 0x8000_0000;

export type BridgeName = 'FSI2PIB' | 'FSI2SPI';

/** Where each bridge finds the controllers, how many, and from which side of the port mux. */
export const BRIDGES: Readonly<Record<BridgeName, { base: number; engines: number; side: Side }>> =
  {
    FSI2PIB: { base: SCOM_BASE, engines: ENGINE_COUNT, side: 'pib' },
    FSI2SPI: { base: 0x70000, engines: MUXED_PORTS, side: 'fsi' },
  };

/** The port mux register by SCOM, where it is the upper half of the word. */
export const ROOT_CTRL8_SCOM = { value: 0x50018, set: 0x50128, clear: 0x50138 } as const;

const ANY_ERROR = 0x8000_0000;

const ERROR_FLAGS = [
  [0x0400_0000, 'parity error'],
  [0x0100_0000, 'blocked by secure mode'],
  [0x0010_0000, 'PIB abort'],
] as const;

const PIB_CODE_SHIFT = 12;
const PIB_CODE_MASK = 0x7000;

/** By their value. */
const PIB_CODES = [
  'ok',
  'blocked',
  'offline',
  'partial',
  'bad address',
  'clock error',
  'parity',
  'timeout',
] as const;

export const PIB_BAD_ADDRESS = PIB_CODES.indexOf('bad address');
export const PIB_OFFLINE = PIB_CODES.indexOf('offline');
/** Also called "resource occupied". A locked controller answers with it. */
export const PIB_BLOCKED = PIB_CODES.indexOf('blocked');

/** A bridge's status after an access that the PIB has failed with this code. Assumed. */
export function bridgeFailure(pibCode: number): number {
  return (ANY_ERROR | (pibCode << PIB_CODE_SHIFT)) >>> 0;
}

const ERROR_MASK = ERROR_FLAGS.reduce((all, [mask]) => all | mask, ANY_ERROR | PIB_CODE_MASK);

/** The other bits tell the chip's state, so a good status need not be 0. */
export function isBridgeError(status: number): boolean {
  return (status & ERROR_MASK) !== 0;
}

/** `0x80004000 (PIB code 4: bad address)` */
export function describeBridgeStatus(status: number): string {
  const code = (status & PIB_CODE_MASK) >>> PIB_CODE_SHIFT;
  const causes: string[] = ERROR_FLAGS.filter(([mask]) => status & mask).map(([, name]) => name);
  if (code !== 0) causes.push(`PIB code ${code}: ${PIB_CODES[code]!}`);
  if (causes.length === 0) causes.push(isBridgeError(status) ? 'error' : 'ok');
  return `${hex(status, 8)} (${causes.join(', ')})`;
}
