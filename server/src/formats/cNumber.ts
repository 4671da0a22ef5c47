import { MAX_VALUE } from '../hardware/word';

/** A number of up to 64 bits, as QEMU and pdbg take it: `0x2A`, `42` or `052`. */
export function cNumber(text: string): bigint | undefined {
  if (!/^(0x[\da-f]{1,32}|0[0-7]{0,32}|[1-9]\d{0,32})$/i.test(text)) return undefined;
  const value = BigInt(text.replace(/^0(?=\d)/, '0o'));
  return value <= MAX_VALUE ? value : undefined;
}
