// Which constants in C code are sequences. The editor asks on every hover, so this needs no server.
import { DEFAULT_SELECT, SELECT_LINES } from '../hardware/board';
import { CODEWORD_BYTES } from '../hardware/ecc';
import { hexWord } from '../hardware/notation';
import {
  DESELECT,
  opcodeOf,
  opcodesOf,
  operandOf,
  Operation,
  operationOf,
} from '../hardware/opcodes';
import { segmentOf } from '../hardware/shift';
import { wordFromBytes, wordOf } from '../hardware/word';

/** What `spiseq disasm --json` prints. */
export interface DisasmResult {
  source: string;
  /** Only what holds whatever the values that were not given. `line` is 1-based, in `source`. */
  diagnostics: { line: number; severity: string; code: string; message: string }[];
}

export interface SequenceLiteral {
  /** Such as `0x1134481000000000`. */
  readonly seq: string;
  /** The literal starts with 0x10, for the driver to fill in. `seq` has the default line there. */
  readonly isTemplate: boolean;
}

/** 16 hex digits, with C's suffixes and C++'s separators. */
export const LITERAL_64 = /(?<![\w'.])0x((?:[\da-f]'?){15}[\da-f])(?:u?l{0,2}|l{1,2}u)(?![\w'.])/gi;

export function sequenceInLiteral(digits: string): SequenceLiteral | undefined {
  const [first = 0, ...rest] = opcodesOf(wordOf(BigInt(`0x${digits.replaceAll("'", '')}`)));
  const isTemplate = first === DESELECT;
  const opcodes = [isTemplate ? first | DEFAULT_SELECT : first, ...rest];
  return isPlausible(opcodes) ? { seq: hexWord(wordFromBytes(opcodes)), isTemplate } : undefined;
}

/** Mistakes that drivers have made must pass, and masks and magic numbers must not. */
function isPlausible(opcodes: readonly number[]): boolean {
  const used = opcodes.slice(0, opcodes.findLastIndex((byte) => byte !== 0) + 1);
  const [first = 0, second = 0] = used;
  if (operationOf(first) !== Operation.select || !used.every(isInUse)) return false;
  const firstShift = used.findIndex(segmentOf);
  if (firstShift >= 0 && used.includes(DESELECT, firstShift)) return true;
  // With no deselect there is little to go by, so it must start just as drivers start.
  const length = segmentOf(second) === 'n1' ? operandOf(second) : 0;
  return operandOf(first) === DEFAULT_SELECT && length > 0 && length <= CODEWORD_BYTES;
}

function isInUse(byte: number): boolean {
  const operand = opcodeOf(byte)?.operand;
  if (operand === 'mask') return SELECT_LINES.some((line) => line === operandOf(byte));
  return byte === DESELECT || operand === 'length' || operand === 'index';
}
