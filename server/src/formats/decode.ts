// A register's value, field by field.
import { sckMHz, UNIT_CLOCK_MHZ } from '../hardware/board';
import { counted, hex, hexDigits, megahertz } from '../hardware/notation';
import { opcodeText } from '../hardware/opcodes';
import {
  CLOCK,
  LEAST_DIVIDER,
  receiveDelayCycles,
  SLOTS,
  STATUS,
  type Field,
  type Register,
} from '../hardware/registers';
import { fieldOf, MAX_VALUE, valueOf, withField, wordOf, type Word } from '../hardware/word';
import { FormatError } from './formatError';
import { describeRegister } from './registerSentence';

export interface DecodedField {
  readonly name: string;
  /** In IBM numbering: `4`, or `8-15`. */
  readonly bits: string;
  readonly first: number;
  readonly last: number;
  readonly value: number;
  /** The value as people read it: `1`, `0x04`. */
  readonly text: string;
  /** What the value means or the field does. Empty where the name says it all. */
  readonly meaning: string;
}

export interface DecodedRegister {
  /** What the value means, in one sentence. */
  readonly summary: string;
  /** `tdr`, `rdr` and `error` have their eight bytes. */
  readonly fields: readonly DecodedField[];
  /** The bits that are set but belong to no known field. */
  readonly unknownBits: readonly number[];
}

export function decodeRegister(register: Register, word: Word): DecodedRegister {
  const fields = register.fields.length > 0 ? register.fields : BYTES;
  const rest = valueOf(fields.reduce((left, field) => withField(left, field, 0), word));
  return {
    summary: describeRegister(register, word),
    fields: fields.map((field) => decodeField(field, word)),
    unknownBits: Array.from(rest.toString(2).padStart(64, '0').matchAll(/1/g), (bit) => bit.index),
  };
}

const BYTES: readonly Field[] = SLOTS.map((slot, index) => ({ ...slot, name: `byte ${index}` }));

export function decodeField(field: Field, word: Word): DecodedField {
  const { name, first, last } = field;
  const value = fieldOf(word, field);
  const width = last - first + 1;
  return {
    name,
    bits: width === 1 ? `${first}` : `${first}-${last}`,
    first,
    last,
    value,
    text: width < 4 ? `${value}` : hex(value, Math.ceil(width / 4)),
    meaning: meaningOf(field, value),
  };
}

function meaningOf(field: Field, value: number): string {
  if (SLOTS.includes(field)) return opcodeText(value);
  if (field.names) return field.names[value] ?? (value === 0 ? 'none' : 'not a known state');
  if (field === CLOCK.divider) return dividerMeaning(value);
  if (field === CLOCK.receiveDelay) return receiveDelayMeaning(value);
  return FLAG_MEANINGS.get(field) ?? field.note ?? '';
}

/** What these flags mean when they are set. */
const FLAG_MEANINGS = new Map<Field, string>([
  [STATUS.rdrFull, 'a received word waits to be read'],
  [STATUS.tdrFull, 'a word waits to be sent'],
  [STATUS.eccCorrected, 'a word had one bad bit, which the chip still holds'],
  [STATUS.eccUncorrectable, 'a word had two or more bad bits, or no check byte'],
  [STATUS.portMuxError, 'a transfer came from the side that the port mux does not select'],
  [STATUS.selectError, 'a select named more than one line'],
  [STATUS.sequencerError, 'the sequencer met an opcode that it cannot run there'],
  [STATUS.writeRetried, 'a PIB write got a retry response: an access was refused as busy'],
]);

function dividerMeaning(divider: number): string {
  const sck = (side: 'pib' | 'fsi'): string => megahertz(sckMHz(UNIT_CLOCK_MHZ[side], divider));
  const rates = `SCK ${sck('pib')}, or ${sck('fsi')} through fsi2spi`;
  return divider < LEAST_DIVIDER ? `${rates}; not allowed: the least is ${LEAST_DIVIDER}` : rates;
}

function receiveDelayMeaning(delay: number): string {
  if (delay === 0) return 'not allowed: 0 turns receiving off';
  const cycles = receiveDelayCycles(delay);
  return cycles === undefined
    ? 'not allowed: exactly one bit must be set'
    : counted(cycles, 'cycle');
}

/**
 * A value as people paste it: always hex, with or without `0x`, a C suffix, `_` or `'` among the
 * digits, or a space between the halves.
 */
export function parsePastedValue(pasted: string): Word {
  const groups = pasted
    .trim()
    .replace(/[,;.]$/, '')
    .split(/\s+/)
    .map((group) => /^(?:0x)?([\da-f][\da-f_']*)(?:u?l{0,2}|l{1,2}u)$/i.exec(group)?.[1]);
  if (!groups.every((group) => group !== undefined)) {
    throw new FormatError(
      `"${pasted.trim()}" is not a register value. Give up to 16 hex digits, such as 0x8001001000000000.`,
    );
  }
  const digits = groups.map((group) => group.replace(/[_']/g, ''));
  // A lower half that has lost its leading zeros is still 32 bits wide.
  const areHalves = digits.length === 2 && digits.every((half) => half.length <= 8);
  const value = BigInt(
    `0x${digits.map((group) => group.padStart(areHalves ? 8 : 0, '0')).join('')}`,
  );
  if (value > MAX_VALUE) {
    throw new FormatError(
      `"${pasted.trim()}" has ${hexDigits(value).length} hex digits, but a register holds 16.`,
    );
  }
  return wordOf(value);
}
