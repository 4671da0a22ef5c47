// The two kinds of value, and the constraints that statements and functions put on them.
import { hex, hexBytes, hexDigits } from '../../hardware/notation';
import { toNumber } from '../../hardware/word';
import { DiagnosticError } from '../diagnostic';
import { LIMITS, mebibytes } from '../limits';

/** An unsigned 64-bit integer, or a byte string, which is never changed once made. */
export type Value = bigint | Uint8Array;
export type ValueType = 'integer' | 'bytes';

export function typeOf(value: Value): ValueType {
  return typeof value === 'bigint' ? 'integer' : 'bytes';
}

/** `0x2A` or `29 CC 00`, as `print` writes them. */
export function showValue(value: Value, mostBytes = Infinity): string {
  return typeof value === 'bigint' ? hex(value) : hexBytes(value, mostBytes);
}

/** Bytes as UTF-8 text. A control character, or a byte that is not text, is shown as `\xFF`. */
export function showText(bytes: Uint8Array): string {
  const escaped = (byte: number): string => `\\x${hexDigits(byte, 2)}`;
  const decoded = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const text = decoded.includes('\uFFFD')
    ? Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : escaped(byte))).join(
        '',
      )
    : decoded;
  return text.replace(/(?![\t\n])\p{Cc}/gu, (control) =>
    Array.from(new TextEncoder().encode(control), escaped).join(''),
  );
}

/** A value as a message quotes it: short, and never empty. */
export function mention(value: Value): string {
  if (typeof value === 'bigint') return value < 256n ? String(value) : hex(value);
  return value.length === 0 ? 'no bytes' : hexBytes(value, 32);
}

/** The static checker and the interpreter share each constraint, so their messages agree. */
export interface Constraint<T> {
  readonly type: ValueType;
  /** The subject of the error message, such as "The engine". */
  readonly what: string;
  /** Throws a `DiagnosticError` for a value that does not meet it. */
  readonly check: (value: Value) => T;
}

export function wrongType({
  type,
  what,
}: Pick<Constraint<unknown>, 'type' | 'what'>): DiagnosticError {
  return new DiagnosticError(
    'wrong-type',
    type === 'integer'
      ? `${what} must be an integer, but this is bytes. Take one byte with \`b[0]\`, or convert with \`int(b)\`.`
      : `${what} must be bytes, but this is an integer. Write \`[n]\` for one byte, or \`be(n, length)\` for more.`,
  );
}

export function integer(what: string): Constraint<bigint> {
  const take = (value: Value): bigint => {
    if (typeof value !== 'bigint') throw wrongType({ type: 'integer', what });
    return value;
  };
  return { type: 'integer', what, check: take };
}

export function between(
  what: string,
  least: number,
  most: number,
  advice = '',
): Constraint<number> {
  const take = (value: Value): number => {
    if (typeof value !== 'bigint') throw wrongType({ type: 'integer', what });
    const number = toNumber(value);
    if (number >= least && number <= most) return number;
    const range = `${least} to ${mention(BigInt(most))}`;
    throw new DiagnosticError(
      'out-of-range',
      `${what} must be ${range}, not ${mention(value)}.${advice}`,
    );
  };
  return { type: 'integer', what, check: take };
}

export function bytes(what: string): Constraint<Uint8Array> {
  const take = (value: Value): Uint8Array => {
    if (typeof value === 'bigint') throw wrongType({ type: 'bytes', what });
    return value;
  };
  return { type: 'bytes', what, check: take };
}

export function tooLargeForByte(value: Value): string {
  return `An integer among bytes is one byte, so it must be 0 to 255, not ${mention(value)}. For more bytes, write \`be(value, length)\`.`;
}

export function newBytes(length: number): Uint8Array {
  if (length <= LIMITS.byteString) return new Uint8Array(length);
  const limit = mebibytes(LIMITS.byteString);
  throw new DiagnosticError(
    'out-of-range',
    `This makes ${length} bytes. A byte string may have ${limit}.`,
  );
}

/** Up to this length, a loop copies faster than `set`. */
const FEW_BYTES = 16;

function byteFrom(value: bigint): number {
  const byte = toNumber(value);
  if (byte > 0xff) throw new DiagnosticError('out-of-range', tooLargeForByte(value));
  return byte;
}

/** `[a, b]` */
export function join(items: readonly Value[]): Uint8Array {
  let length = 0;
  for (const item of items) length += typeof item === 'bigint' ? 1 : item.length;
  const joined = newBytes(length);
  let at = 0;
  for (const item of items) {
    if (typeof item === 'bigint') {
      joined[at++] = byteFrom(item);
    } else if (item.length > FEW_BYTES) {
      joined.set(item, at);
      at += item.length;
    } else {
      for (let i = 0; i < item.length; i++) joined[at++] = item[i]!;
    }
  }
  return joined;
}

/** The index of the first byte that is not the same in both, or -1. */
export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return i;
  return a.length === b.length ? -1 : shared;
}
