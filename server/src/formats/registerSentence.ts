// What a register's value means, in one sentence.
import { unpaddedLength } from '../hardware/bytes';
import { counted, hex, hexBytes, listed } from '../hardware/notation';
import { opcodesOf, opcodeText } from '../hardware/opcodes';
import {
  CLOCK,
  COUNTER,
  LEAST_DIVIDER,
  lockOwner,
  MM,
  receiveDelayCycles,
  RESET_STEPS,
  type Register,
} from '../hardware/registers';
import { eccModeOf } from '../hardware/shift';
import { bytesOfWord, fieldOf, type Word } from '../hardware/word';
import { describeStatus } from '../runtime/explain/status';

const ECC_PHRASES = {
  check: 'ECC is checked',
  off: 'ECC is off',
  discard: 'ECC bytes are discarded',
};

export function describeRegister({ name, summary }: Register, word: Word): string {
  switch (name) {
    case 'status':
      return describeStatus(word);
    case 'seq':
      return describeSequence(word);
    case 'counter':
      return describeCounter(word);
    case 'clock':
      return describeClock(word);
    case 'mm':
      return describeMatch(word);
    case 'config':
      return describeLock(word);
    case 'tdr':
      return `To send, from the left: ${hexBytes(bytesOfWord(word))}.`;
    case 'rdr':
      return `Received, with the latest byte on the right: ${hexBytes(bytesOfWord(word))}.`;
    case 'error':
      return summary;
  }
}

function describeSequence(seq: Word): string {
  const opcodes = opcodesOf(seq);
  const used = opcodes.slice(0, unpaddedLength(opcodes));
  return `The sequence is ${used.map((byte) => opcodeText(byte)).join(', ') || 'empty'}.`;
}

function describeCounter(counter: Word): string {
  const settings = Object.values(COUNTER).flatMap((field) => {
    const value = fieldOf(counter, field);
    if (value === 0) return [];
    if (field.first === field.last) return field.name;
    const isLength = field === COUNTER.n1Bits || field === COUNTER.n2Bits;
    return `${field.name} to ${isLength ? counted(value, 'bit') : value}`;
  });
  if (settings.length === 0) return 'The counter sets no length, loop count or direction.';
  return `The counter sets ${listed(settings, 'and')}.`;
}

function describeClock(clock: Word): string {
  const divider = fieldOf(clock, CLOCK.divider);
  const resetStep = RESET_STEPS.findIndex((step) => step === fieldOf(clock, CLOCK.resetControl));
  const isDelayValid = receiveDelayCycles(fieldOf(clock, CLOCK.receiveDelay)) !== undefined;
  const clauses = [
    `The divider is ${hex(divider, 3)}${divider < LEAST_DIVIDER ? ' (too low)' : ''}`,
    !isDelayValid && 'the receive delay is not valid',
    ECC_PHRASES[eccModeOf(clock)],
    fieldOf(clock, CLOCK.mappedReads) === 1 && 'memory-mapped reads are on',
    resetStep >= 0 && `reset control has step ${resetStep + 1} of ${RESET_STEPS.length}`,
  ].filter((clause) => clause !== false);
  return `${listed(clauses, 'and')}.`;
}

function describeMatch(mm: Word): string {
  const [value, ignored] = [fieldOf(mm, MM.matchValue), fieldOf(mm, MM.matchIgnore)];
  const mask = ignored === 0 ? '' : `, ignoring the bits ${hex(ignored, 4)}`;
  return `bne_rdr waits for ${hex(value, 4)} in the low 16 bits of RDR${mask}.`;
}

function describeLock(config: Word): string {
  const owner = lockOwner(config);
  if (owner === undefined) return 'The controller is not locked.';
  // A write leaves the owner at 0, for the hardware to fill in.
  return owner === 0 ? 'The lock bit is set.' : `The controller is locked by master ${owner}.`;
}
