// Integers in byte arrays, for the binary formats: XIP headers and OCC records.

export function readBigEndian(bytes: Uint8Array, offset: number, size: number): bigint {
  const field = bytes.subarray(offset, offset + size);
  return field.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** Any bits of `value` that do not fit are dropped. */
export function writeBigEndian(
  bytes: Uint8Array,
  offset: number,
  size: number,
  value: bigint | number,
): void {
  for (let index = 0; index < size; index++) {
    bytes[offset + index] = Number((BigInt(value) >> BigInt(8 * (size - 1 - index))) & 0xffn);
  }
}

export function countSetBits(byte: number): number {
  return byte.toString(2).replaceAll('0', '').length;
}
