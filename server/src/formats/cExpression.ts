// Constant integer expressions, as C and the shell's `$(( ))` write them.
import { FormatError } from './formatError';

/** Gives the value of a name, or throws a `FormatError`. */
export type NameLookup = (name: string) => bigint;

const TOKEN = /\d[\w']*|[a-z_]\w*|<<|>>|\S/gi;
const LITERAL = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(?:u?l{0,2}|l{1,2}u)$/i;
const COMMENTS = /\/\*.*?\*\/|\/\/.*|\\$/gm;
const CAST = /\(\s*(?:(?:__)?u(?:int)?(8|16|32|64)(?:_t)?|unsigned long(?: long)?(?: int)?)\s*\)/g;
const MAX_TOKENS = 1000;

type Operator = (left: bigint, right: bigint) => bigint;

/** From the loosest binding to the tightest. */
const OPERATORS: readonly ReadonlyMap<string, Operator>[] = [
  new Map([['|', (a, b) => a | b]]),
  new Map([['^', (a, b) => a ^ b]]),
  new Map([['&', (a, b) => a & b]]),
  new Map([
    ['<<', (a, b) => a << shiftCount(b)],
    ['>>', (a, b) => a >> shiftCount(b)],
  ]),
  new Map([
    ['+', (a, b) => a + b],
    ['-', (a, b) => a - b],
  ]),
  new Map([
    ['*', (a, b) => a * b],
    ['/', (a, b) => a / divisor(b)],
    ['%', (a, b) => a % divisor(b)],
  ]),
];

const bit = (number: bigint): bigint => 1n << shiftCount(number);
const bitRange = (high: bigint, low: bigint): bigint => 2n * bit(high) - bit(low);

/** The macros that Linux and skiboot write register values with. */
const MACROS = new Map<string, (...operands: bigint[]) => bigint>([
  ['BIT', bit],
  ['BIT_ULL', bit],
  ['GENMASK', bitRange],
  ['GENMASK_ULL', bitRange],
  ['PPC_BIT', (number) => bit(63n - number)],
  ['PPC_BITMASK', (first, last) => bitRange(63n - first, 63n - last)],
  ['UINT64_C', (value) => value],
  ['U64_C', (value) => value],
  ['ULL', (value) => value],
]);

function noNames(name: string): never {
  throw new FormatError(`The value of ${name} is not known here. Put a number in its place.`);
}

/** All arithmetic is unsigned and 64 bits wide. Throws a `FormatError`. */
export function evaluateCExpression(text: string, lookUp: NameLookup = noNames): bigint {
  // A cast becomes one token, such as `uint32_t`.
  const plain = text.replace(COMMENTS, ' ').replace(CAST, (_, bits = '64') => ` uint${bits}_t `);
  const tokens = plain.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) throw new FormatError('This expression is too long.');
  let at = 0;

  function refuse(wanted: string): never {
    const found = tokens[at] === undefined ? 'it ends' : `it has "${tokens[at]!.slice(0, 40)}"`;
    throw new FormatError(`The expression needs ${wanted} where ${found}.`);
  }

  function expect(token: string): void {
    if (tokens[at] !== token) refuse(`"${token}"`);
    at++;
  }

  function binary(level = 0): bigint {
    const operators = OPERATORS[level];
    if (!operators) return BigInt.asUintN(64, unary());
    let value = binary(level + 1);
    for (let apply; (apply = operators.get(tokens[at] ?? ''));) {
      at++;
      value = BigInt.asUintN(64, apply(value, binary(level + 1)));
    }
    return value;
  }

  function unary(): bigint {
    const token = tokens[at] ?? '';
    if (!/^[\w(~+-]/.test(token)) refuse('a number');
    at++;
    if (token === '~') return ~unary();
    if (token === '-') return -unary();
    if (token === '+') return unary();
    if (/^\d/.test(token)) return literal(token);
    const castBits = /^uint(\d\d?)_t$/.exec(token)?.[1];
    if (castBits) return BigInt.asUintN(Number(castBits), unary());
    if (token === '(') return operands(1)[0]!;
    const macro = MACROS.get(token);
    if (!macro) return lookUp(token);
    expect('(');
    return macro(...operands(macro.length));
  }

  /** Up to and including the closing bracket. */
  function operands(count: number): bigint[] {
    return Array.from({ length: count }, (_, index) => {
      const value = binary();
      expect(index < count - 1 ? ',' : ')');
      return value;
    });
  }

  const value = binary();
  if (at < tokens.length) refuse('an operator');
  return value;
}

function literal(token: string): bigint {
  const digits = LITERAL.exec(token.replaceAll("'", ''))?.[1];
  const value = digits === undefined ? undefined : BigInt(digits.replace(/^0(?=\d)/, '0o'));
  if (value !== undefined && value >> 64n === 0n) return value;
  throw new FormatError(`"${token.slice(0, 40)}" is not a number of up to 64 bits.`);
}

function shiftCount(count: bigint): bigint {
  if (count >= 0n && count < 64n) return count;
  throw new FormatError('A shift or a bit number in the expression is not between 0 and 63.');
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new FormatError('The expression divides by zero.');
  return value;
}
