// On POWER8 the BMC reaches the OCC through an I2C slave, which makes SCOM accesses for it.
//
//   write a register:  send its address times 2 (4 bytes) and the value (8 bytes)
//   read a register:   send its address times 2, and then receive 8 bytes
//
// Both go least significant byte first. Source: Linux's drivers/hwmon/occ/p8_i2c.c.
import { hex } from './notation';

export const OCC_I2C_SLAVE = 0x50;
/** Assumed. A byte and its acknowledgement take nine clocks at 400 kHz. */
export const I2C_BYTE_NS = 22_500;

export const OccI2cRegister = {
  /** Its upper half is the SRAM address of the next access. */
  address: 0x6b070,
  /** Eight bytes of SRAM. Each access moves the address on. */
  data: 0x6b075,
  attention: 0x6b035,
} as const;

const REGISTER_NAMES: Readonly<Record<number, string>> = {
  [OccI2cRegister.address]: 'SRAM address',
  [OccI2cRegister.data]: 'SRAM data',
  [OccI2cRegister.attention]: 'attention',
};

/** `SCOM 0x6B075 (SRAM data)` */
export function describeOccI2cRegister(register: number): string {
  return `SCOM ${hex(register)} (${REGISTER_NAMES[register] ?? 'not modelled'})`;
}

const ADDRESS_BYTES = 4;

export interface I2cScom {
  readonly register: number;
  /** Most significant byte first. It is empty in the message that begins a read. */
  readonly value: Uint8Array;
}

export function encodeI2cScom({ register, value }: I2cScom): Uint8Array {
  const message = new Uint8Array(ADDRESS_BYTES + value.length);
  new DataView(message.buffer).setUint32(0, register * 2, true);
  message.set(value.toReversed(), ADDRESS_BYTES);
  return message;
}

export function decodeI2cScom(message: Uint8Array): I2cScom {
  const register = new DataView(message.buffer, message.byteOffset).getUint32(0, true) / 2;
  return { register, value: message.subarray(ADDRESS_BYTES).toReversed() };
}
