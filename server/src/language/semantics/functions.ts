// The built-in functions. Those that need a running board are carried out in runtime/.
import { checkByte, CODEWORD_BYTES } from '../../hardware/ecc';
import { counted, hex } from '../../hardware/notation';
import { byteOf, valueOf, WORD_BYTES, wordFromBytes, wordOf } from '../../hardware/word';
import { ADDRESS, CFAM_ADDRESS, LENGTH, PATH, REGISTER_OFFSET } from './constraints';
import { DiagnosticError } from '../diagnostic';
import type { CallExpression, Name } from '../parse/syntax';
import {
  between,
  bytes,
  integer,
  newBytes,
  type Constraint,
  type Value,
  type ValueType,
} from './values';

export type HostFunctionName = 'recv' | 'read' | 'peek' | 'mosi' | 'now' | 'getcfam';

interface Signature {
  readonly parameters: readonly {
    readonly name: string;
    readonly constraint: Constraint<unknown>;
  }[];
  readonly returns: ValueType;
  readonly summary: string;
}

export type BuiltIn = Signature &
  (
    | { readonly kind: 'pure'; readonly name: string; apply(args: readonly Value[]): Value }
    | { readonly kind: 'host'; readonly name: HostFunctionName }
    | { readonly kind: 'file'; readonly name: 'file' }
  );

function signature(
  parameters: Readonly<Record<string, Constraint<unknown>>>,
  returns: ValueType,
  summary: string,
): Signature {
  const named = Object.entries(parameters).map(([name, constraint]) => ({ name, constraint }));
  return { parameters: named, returns, summary };
}

function host(name: HostFunctionName, ...rest: Parameters<typeof signature>): BuiltIn {
  return { kind: 'host', name, ...signature(...rest) };
}

function pure(
  name: string,
  apply: (args: readonly Value[]) => Value,
  ...rest: Parameters<typeof signature>
): BuiltIn {
  return { kind: 'pure', name, apply, ...signature(...rest) };
}

const DATA = bytes('This argument');
const FROM = between('The start', 0, Number.MAX_SAFE_INTEGER);
const ENCODED = integer('The first argument of `be`');
const DECIMAL = integer('The argument of `dec`');
/** By length in bytes. */
const FIRST_TOO_LARGE = Array.from({ length: WORD_BYTES }, (_, length) => 1n << BigInt(8 * length));
const utf8 = new TextEncoder();

function slice(args: readonly Value[]): Uint8Array {
  const data = DATA.check(args[0]!);
  const from = FROM.check(args[1]!);
  const length = LENGTH.check(args[2]!);
  if (from + length <= data.length) return data.slice(from, from + length);
  const wanted = `${counted(length, 'byte')} from index ${from}`;
  throw new DiagnosticError(
    'out-of-range',
    `\`slice\` wants ${wanted}, but there are only ${data.length}.`,
  );
}

/** The first argument of `be`, if it fits into that many bytes. */
export function fitting(value: Value, length: number): bigint {
  const checked = ENCODED.check(value);
  if (length >= WORD_BYTES || checked < FIRST_TOO_LARGE[length]!) return checked;
  throw new DiagnosticError(
    'out-of-range',
    `${hex(checked)} does not fit in ${counted(length, 'byte')}. Give more, or mask it with \`&\`.`,
  );
}

function bigEndian(args: readonly Value[]): Uint8Array {
  const value = ENCODED.check(args[0]!);
  const length = LENGTH.check(args[1]!);
  const word = wordOf(fitting(value, length));
  const encoded = new Uint8Array(length);
  const skipped = WORD_BYTES - length;
  for (let i = Math.max(0, skipped); i < WORD_BYTES; i++) encoded[i - skipped] = byteOf(word, i);
  return encoded;
}

function toInteger(args: readonly Value[]): bigint {
  const data = DATA.check(args[0]!);
  if (data.length > WORD_BYTES) {
    const message = `An integer holds ${WORD_BYTES} bytes, not ${data.length}. Take a \`slice\`.`;
    throw new DiagnosticError('out-of-range', message);
  }
  const leftAligned = valueOf(wordFromBytes(data));
  const missing = WORD_BYTES - data.length;
  return missing === 0 ? leftAligned : leftAligned >> BigInt(8 * missing);
}

function withCheckBytes(args: readonly Value[]): Uint8Array {
  const data = DATA.check(args[0]!);
  const words = Math.ceil(data.length / WORD_BYTES);
  if (data.length % WORD_BYTES !== 0) {
    throw new DiagnosticError(
      'out-of-range',
      `ECC protects whole words of 8 bytes, but this is ${counted(data.length, 'byte')}. Pad it to ${words * WORD_BYTES}.`,
    );
  }
  const coded = newBytes(words * CODEWORD_BYTES);
  for (let from = 0, to = 0; from < data.length; to += CODEWORD_BYTES) {
    coded[to + WORD_BYTES] = checkByte(wordFromBytes(data, from));
    for (let i = 0; i < WORD_BYTES; i++) coded[to + i] = data[from++]!;
  }
  return coded;
}

// prettier-ignore
export const FUNCTIONS: readonly BuiltIn[] = [
  host('recv', { length: LENGTH }, 'bytes', 'For each 8 bytes, waits for RDR to be full and reads it. A last short piece is its low bytes.'),
  host('read', { register: REGISTER_OFFSET }, 'integer', 'One raw register read.'),
  host('peek', { address: ADDRESS, length: LENGTH }, 'bytes', "The device's memory, with no bus traffic."),
  host('mosi', {}, 'bytes', 'What the latest frame sent to the device.'),
  host('now', {}, 'integer', 'The simulated time, in nanoseconds.'),
  host('getcfam', { address: CFAM_ADDRESS }, 'integer', 'One raw 32-bit FSI read, at a byte address.'),
  pure('len', (args) => BigInt(DATA.check(args[0]!).length), { bytes: DATA }, 'integer', 'The number of bytes.'),
  pure('slice', slice, { bytes: DATA, from: FROM, length: LENGTH }, 'bytes', 'A part of the bytes. The first has index 0.'),
  pure('be', bigEndian, { value: ENCODED, length: LENGTH }, 'bytes', 'An integer as that many bytes, the most significant first.'),
  pure('int', toInteger, { bytes: DATA }, 'integer', 'Up to 8 bytes as an integer, the most significant first.'),
  pure('ecc', withCheckBytes, { bytes: DATA }, 'bytes', 'The bytes, with a check byte after each 8.'),
  pure('dec', (args) => utf8.encode(String(DECIMAL.check(args[0]!))), { value: DECIMAL }, 'bytes', 'The decimal digits of an integer, which `print` shows as text.'),
  pure('text', (args) => DATA.check(args[0]!), { bytes: DATA }, 'bytes', 'The same bytes, which `print` shows as text instead of hex.'),
  { kind: 'file', name: 'file', ...signature({ path: PATH }, 'bytes', "A file's bytes. The path is relative to this file.") },
];

const BY_NAME = new Map<string, BuiltIn>(FUNCTIONS.map((builtIn) => [builtIn.name, builtIn]));

/** Letter case does not matter. */
export function functionNamed(name: string): BuiltIn | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** The built-in function that a call means, unless one of the user's routines hides it. */
export function functionCalled(
  { name }: CallExpression,
  names: { readonly bindings: ReadonlyMap<Name, unknown> },
): BuiltIn | undefined {
  return names.bindings.has(name) ? undefined : functionNamed(name.text);
}

/** `slice(bytes, from, length)` */
export function usageOf({ name, parameters }: BuiltIn): string {
  return `${name}(${parameters.map((parameter) => parameter.name).join(', ')})`;
}
