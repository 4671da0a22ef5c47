// Words from around the controllers: the Self Boot Engine's state, its answers, and the port mux.
import { MUXED_PORTS } from '../../hardware/board';
import { hex, listed } from '../../hardware/notation';
import type { Field } from '../../hardware/registers';
import { whySbeIsUnavailable } from '../../hardware/sbeFifo';
import { bits } from '../../hardware/word';
import { decodeField, type DecodedField } from '../decode';
import { pastedHalfWord, type Explanation, type Subject } from './subject';

const SBE_STATES = {
  0: 'unknown',
  1: 'booting',
  2: 'booting step by step',
  3: 'in a memory-preserving reboot',
  4: 'at runtime',
  5: 'waiting on its dead-man timer',
  6: 'taking a dump',
  7: 'in its failure state',
  8: 'quiesced',
  10: 'halted',
  11: 'waiting',
};

const SBE_STATE_FIELDS: readonly Field[] = [
  { ...bits(0, 0), name: 'booted' },
  { ...bits(1, 1), name: 'failure data waiting', note: 'fetch it with the chip-op 0xA801' },
  { ...bits(4, 7), name: 'previous state', names: SBE_STATES },
  { ...bits(8, 11), name: 'state', names: SBE_STATES },
  { ...bits(12, 27), name: 'boot step' },
  { ...bits(28, 31), name: 'progress', names: { 1: 'boot ROM', 15: 'firmware' } },
];

export const SBE_STATE: Subject = {
  name: 'sbe',
  aliases: ['sbe-state'],
  description: "The Self Boot Engine's state, at CFAM address 0x2824.",
  example: '0x80400000',
  explain(pasted) {
    const value = pastedHalfWord(pasted);
    const fields = fieldsOf(SBE_STATE_FIELDS, value);
    return explanation(this, value, describeSbeState(value, fields), fields);
  },
};

function describeSbeState(value: number, fields: readonly DecodedField[]): string {
  const [booted, failureData, , state, , progress] = fields;
  const inState = `is ${state!.value === 0 ? 'in an unknown state' : state!.meaning}`;
  const standing = booted!.value
    ? `has booted, and ${inState}`
    : progress!.value === 1 && state!.value === 0
      ? 'has not booted: it is still in its boot ROM, which halts if a SEEPROM image is bad'
      : `has not booted, and ${inState}`;
  const service = whySbeIsUnavailable(value) ? 'It takes no chip-ops' : 'It takes chip-ops';
  return `The SBE ${standing}. ${service}${failureData!.value ? ', and has failure data waiting' : ''}.`;
}

const PRIMARY: Field = {
  ...bits(0, 15),
  name: 'primary status',
  names: {
    0x00: 'ok',
    0x01: 'invalid command',
    0x02: 'invalid data',
    0x03: 'user error',
    0x04: 'internal error',
    0x05: 'denied by security',
    0xfe: 'execution failed',
  },
};

const SECONDARY: Field = {
  ...bits(16, 31),
  name: 'secondary status',
  names: {
    0x00: 'ok',
    0x01: 'unknown command class',
    0x02: 'unknown command',
    0x03: 'invalid or unaligned address',
    0x08: 'not allowed in this state',
    0x0b: 'the SCOM filter was overridden, and the access was made',
    0x0e: 'the request ended early',
    0x0f: 'the request is too long',
    0x10: 'an indirect SCOM timed out',
    0x11: 'PIB error',
    0x19: 'unaligned length',
    0x23: 'SCOM blocked by the filter',
    0x2f: 'writing SRAM failed',
    0x30: 'reading SRAM failed',
  },
};

/** In a response, the status follows the word that starts with C0DE. */
export const CHIP_OP_RESPONSE = /\b(?:0x)?c0de[\da-f]{4}[\s,]+((?:0x)?[\da-f]{8})\b/i;

export const CHIP_OP_STATUS: Subject = {
  name: 'chipop',
  aliases: ['chip-op', 'chip_op', 'chipop-status', 'sbe-status', 'sbefifo'],
  description: "The status in the Self Boot Engine's response to a chip-op.",
  example: '0x00050023',
  explain(pasted) {
    const value = pastedHalfWord(CHIP_OP_RESPONSE.exec(pasted)?.[1] ?? pasted);
    const fields = fieldsOf([PRIMARY, SECONDARY], value);
    const causes = fields
      .filter((field) => field.value !== 0)
      .map(({ name, text, meaning }) => (isKnown(meaning) ? meaning : `${name} ${text}`));
    const summary =
      value === 0 ? 'The chip-op succeeded.' : `The SBE reports: ${causes.join(': ')}.`;
    return explanation(this, value, summary, fields);
  },
};

/** Whether both halves are known failures, which no state of the SBE looks like. */
export function isChipOpFailure(value: number): boolean {
  const halves = fieldsOf([PRIMARY, SECONDARY], value);
  return halves.every((half) => half.value !== 0 && isKnown(half.meaning));
}

function isKnown(meaning: string): boolean {
  return !meaning.startsWith('not a known');
}

const PORTS: readonly Field[] = Array.from({ length: MUXED_PORTS }, (_, engine) => ({
  ...bits(engine, engine),
  name: `engine ${engine}`,
  names: { 0: 'the processor (PIB)', 1: 'FSI' },
}));

export const PORT_MUX: Subject = {
  name: 'mux',
  aliases: ['root_ctrl8'],
  description: 'The port mux, at CFAM address 0x2860.',
  example: '0xF0000000',
  explain(pasted) {
    const value = pastedHalfWord(pasted);
    const fields = fieldsOf(PORTS, value);
    const onFsi = listed(
      fields.flatMap(({ name, value }) => (value ? name : [])),
      'and',
    );
    const summary = onFsi ? `FSI has the wires of ${onFsi}.` : 'The processor has all the wires.';
    return explanation(this, value, summary, fields);
  },
};

function fieldsOf(fields: readonly Field[], value: number): DecodedField[] {
  return fields.map((field) => decodeField(field, { hi: value | 0, lo: 0 }));
}

function explanation(
  { name }: Subject,
  word: number,
  summary: string,
  fields: readonly DecodedField[],
): Explanation {
  const value = hex(word, 8);
  return {
    heading: `${name} ${value}`,
    summary,
    fields,
    json: { register: name, value, summary, fields },
  };
}
