// How numbers are written for people, the same in every message and view.
import type { Word } from './word';

export function hexDigits(value: number | bigint, width = 1): string {
  return value.toString(16).toUpperCase().padStart(width, '0');
}

/** `0x2A` */
export function hex(value: number | bigint, width = 1): string {
  return `0x${hexDigits(value, width)}`;
}

/** `0x1134481000000000` */
export function hexWord(word: Word): string {
  return hex(word.hi >>> 0, 8) + hexDigits(word.lo >>> 0, 8);
}

/** `29 CC 00`. Past `most` bytes it ends in an ellipsis and the length. */
export function hexBytes(bytes: Uint8Array, most = Infinity): string {
  const shown = Array.from(bytes.subarray(0, most), (byte) => hexDigits(byte, 2)).join(' ');
  return bytes.length > most ? `${shown} … (${bytes.length} bytes)` : shown;
}

/** `1 byte`, `40 bytes` */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** `a, b or c` */
export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.slice(-1).join('')}`;
}

export const NS_PER_UNIT = { ns: 1, us: 1e3, ms: 1e6 } as const;

/** `100 ns`, `3.76 us`, `5.012 ms` */
export function duration(ns: number): string {
  const [scale, unit] =
    ns < 1e3 ? [1, 'ns'] : ns < 1e6 ? [1e3, 'us'] : ns < 1e9 ? [1e6, 'ms'] : [1e9, 's'];
  return `${Number((ns / scale).toFixed(scale === 1 ? 0 : 3))} ${unit}`;
}

/** `5.03 MHz` */
export function megahertz(mhz: number): string {
  return `${Number(mhz.toPrecision(3))} MHz`;
}
