// Small operations on arrays of bytes.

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

/** It gives `first` itself if there is nothing to add. */
export function concatBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (second.length === 0) return first;
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** The length without the zeros at the end, which pad a text field or fill unused slots. */
export function unpaddedLength(bytes: Uint8Array | readonly number[]): number {
  return bytes.findLastIndex((byte) => byte !== 0) + 1;
}
