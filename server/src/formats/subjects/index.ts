// What `decode` explains, and how it tells what has been pasted.
import { registerAt, ROOT_CTRL8 } from '../../hardware/board';
import { BRIDGES, ROOT_CTRL8_SCOM } from '../../hardware/fsiBridge';
import { byteAddressOfPdbg } from '../../hardware/fsiCfam';
import { hex, hexWord, listed } from '../../hardware/notation';
import { REGISTERS } from '../../hardware/registers';
import { SBE_STATE_REGISTER } from '../../hardware/sbeFifo';
import type { LogEntry } from '../../runtime/drivers/log/registerLog';
import { FormatError } from '../formatError';
import { readEntries } from '../logs';
import { scomAtMemoryAddress } from '../logs/qtestLog';
import {
  CHIP_OP_RESPONSE,
  CHIP_OP_STATUS,
  isChipOpFailure,
  PORT_MUX,
  SBE_STATE,
} from './processor';
import { REGISTER_SUBJECTS, registerSubject } from './registers';
import type { Explanation, Subject } from './subject';

/** To explain another kind of value, add its subject here. */
export const SUBJECTS: readonly Subject[] = [
  ...REGISTER_SUBJECTS,
  CHIP_OP_STATUS,
  SBE_STATE,
  PORT_MUX,
];

/** The SBE's state is also the upper half of this SCOM register. */
const SBE_STATE_SCOM = 0x50009;

/** By its name in any letter case, or by its offset or address in hex. */
function subjectNamed(word: string): Subject | undefined {
  const wanted = word.toLowerCase();
  const named = SUBJECTS.find(({ name, aliases }) => name === wanted || aliases?.includes(wanted));
  const digits = /^(?:0x)?([\da-f]{1,16})(?:u?l{0,2})[:,=]?$/.exec(wanted.replaceAll('_', ''))?.[1];
  if (named || !digits) return named;
  const number = parseInt(digits, 16);
  if (REGISTERS[number]) return registerSubject(REGISTERS[number]);
  return (
    subjectAtScom(scomAtMemoryAddress(number)?.address ?? number) ??
    subjectAtCfam(number) ??
    subjectAtCfam(byteAddressOfPdbg(number))
  );
}

/** Takes a subject and its value, or lines of a log. Throws a `FormatError`. */
export function explainPasted(pasted: string): Explanation[] {
  const [, first = '', rest = ''] = /^\s*(\S*)\s*(?:[=:]\s)?(.*)$/s.exec(pasted)!;
  const subject = subjectNamed(first);
  if (subject && rest.trim() === '') {
    throw new FormatError(`Give the value of ${subject.name} too, such as ${subject.example}.`);
  }
  const logged = explainLog(pasted);
  if (logged.length > 0) return logged;
  if (subject) return [subject.explain(rest)];
  const isChipOp =
    /^(?:0x)?[\da-f]{1,8}$/i.test(pasted.trim()) && isChipOpFailure(parseInt(first, 16));
  if (isChipOp || CHIP_OP_RESPONSE.test(pasted)) return [CHIP_OP_STATUS.explain(pasted)];

  const problem =
    rest === '' && /^(?:0x)?[\da-f_]{8,}[ul]*$/i.test(first)
      ? `Say what ${first} is the value of, before it`
      : `There is no register "${first.slice(0, 40)}"`;
  const names = listed(SUBJECTS.map(({ name }) => name));
  throw new FormatError(
    `${problem}. Use ${names}; an offset or an address; or a whole line of a register log.`,
  );
}

/** Each value that the lines show. It gives nothing if they are not from a log. */
export function explainLog(text: string): Explanation[] {
  const entries = readEntries(text).filter(({ kind }) => kind !== 'delay');
  const explanations = entries.flatMap((entry) => explainEntry(entry) ?? []);
  if (explanations.length > 0 || entries.length === 0) return explanations;
  throw new FormatError(
    'This shows no value of a known register. For a read, paste the line with its answer too.',
  );
}

/** A sentence for each access that shows a value, with its line counted from 1. */
export function summarizeLog(text: string): { line: number; summary: string }[] {
  return readEntries(text).flatMap((entry) => {
    const isKnown = 'address' in entry && (entry.route === 'cfam' || registerAt(entry.address));
    const summary = isKnown && explainEntry(entry)?.summary;
    return summary ? [{ line: entry.line, summary }] : [];
  });
}

function explainEntry(entry: LogEntry): Explanation | undefined {
  if ('message' in entry) {
    if (entry.kind === 'unreadable') throw new FormatError(entry.message);
    return { heading: 'a failed access', summary: entry.message, json: { summary: entry.message } };
  }
  if (entry.kind === 'delay' || !entry.value) return undefined;
  if (entry.route === 'cfam')
    return subjectAtCfam(entry.address)?.explain(hex(entry.value.lo >>> 0));
  return subjectAtScom(entry.address)?.explain(hexWord(entry.value));
}

function subjectAtScom(address: number): Subject | undefined {
  if (address === SBE_STATE_SCOM) return SBE_STATE;
  if (address === ROOT_CTRL8_SCOM.value) return PORT_MUX;
  const place = registerAt(address) ?? registerAt(address, BRIDGES.FSI2SPI.base);
  const register = place && REGISTERS[place.offset];
  return register && registerSubject(register, place.engine);
}

function subjectAtCfam(address: number): Subject | undefined {
  if (address === SBE_STATE_REGISTER) return SBE_STATE;
  return address === ROOT_CTRL8.value ? PORT_MUX : undefined;
}
