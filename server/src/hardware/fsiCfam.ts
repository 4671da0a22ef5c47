// The CFAM: the address space of the processor's FSI slave. Addresses are in bytes.
import { crc4, FSI_WORD_BYTES } from './fsi';

export const CFAM_SLOT_BYTES = 0x400;

/** Its engines, in the order of their addresses. The configuration table lists type 0 as a gap. */
const LAYOUT = [
  { name: 'configuration table', type: 0, version: 0, slots: 1 },
  { name: 'peek', type: 0x02, version: 1, slots: 1 },
  { name: 'slave', type: 0x03, version: 5, slots: 1 },
  { name: 'scratchpad', type: 0x06, version: 1, slots: 1 },
  { name: 'FSI2PIB', type: 0x05, version: 1, slots: 1 },
  { name: 'gap', type: 0, version: 0, slots: 1 },
  { name: 'I2C', type: 0x07, version: 1, slots: 1 },
  { name: 'FSI2SPI', type: 0x23, version: 1, slots: 1 },
  { name: 'gap', type: 0, version: 0, slots: 1 },
  { name: 'SBE FIFO', type: 0x22, version: 1, slots: 1 },
  { name: 'mailbox', type: 0, version: 0, slots: 3 },
  { name: 'hub master', type: 0x1c, version: 1, slots: 1 },
] as const;

export type CfamEngine = (typeof LAYOUT)[number]['name'];

const ENGINE_BY_SLOT = LAYOUT.flatMap(({ name, slots }) => new Array<CfamEngine>(slots).fill(name));

export const CFAM_BYTES = ENGINE_BY_SLOT.length * CFAM_SLOT_BYTES;

export function cfamEngineAt(address: number): CfamEngine {
  return ENGINE_BY_SLOT[Math.floor(address / CFAM_SLOT_BYTES)] ?? 'gap';
}

export function cfamBase(engine: CfamEngine): number {
  return ENGINE_BY_SLOT.indexOf(engine) * CFAM_SLOT_BYTES;
}

/** Its type field, 0xDA, says Power10. */
const CHIP_ID = 0xc002_2dad;

/** No dump of a real Power10 table is public. This one describes the engines' known addresses. */
export const CONFIGURATION_TABLE: readonly number[] = LAYOUT.map((engine, index) => {
  if (index === 0) return CHIP_ID;
  const more = index < LAYOUT.length - 1 ? 1 : 0;
  const fields = (more << 27) | (engine.slots << 12) | (engine.version << 8) | engine.type;
  return ((fields << 4) | crc4(fields)) >>> 0;
});

export const SLAVE_REGISTER = { mode: 0x800, conditions: 0x808, status: 0x814 } as const;

/** What Linux puts into SMODE: warm start done, CRC checking on, both delays 16 clocks. */
export const SLAVE_MODE = 0xa0ff_0800;

/** pdbg counts the registers within an engine in words. */
export function byteAddressOfPdbg(address: number): number {
  const word = address % CFAM_SLOT_BYTES;
  return address - word + FSI_WORD_BYTES * word;
}
