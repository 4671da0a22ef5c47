import { decodeRegister, parsePastedValue, type DecodedField } from '../../formats/decode';
import { hexWord, listed } from '../../hardware/notation';
import { registerNamed, REGISTERS } from '../../hardware/registers';
import { Status, UsageError } from '../status';
import { printJson, stdout } from '../terminal';

/** An unquoted value with a space between its halves comes as two arguments. */
export function decodeCommand(
  name: string,
  value: readonly string[],
  flags: { json?: boolean },
): number {
  const register =
    registerNamed(name) ?? (/^0?\d$/.test(name) ? REGISTERS[Number(name)] : undefined);
  if (!register) {
    const names = listed(REGISTERS.map((known) => known.name));
    throw new UsageError(`There is no register "${name}". Use ${names}, or its offset.`);
  }
  const word = parsePastedValue(value.join(' '));
  const { summary, fields, unknownBits } = decodeRegister(register, word);
  if (flags.json) {
    printJson({ register: register.name, value: hexWord(word), summary, fields, unknownBits });
    return Status.fine;
  }
  stdout.line(`${register.name} ${hexWord(word)}\n${summary}\n`);
  printTable(fields);
  if (unknownBits.length > 0) {
    stdout.line(`\nSet, but in no known field: bit ${listed(unknownBits.map(String), 'and')}.`);
  }
  return Status.fine;
}

function printTable(fields: readonly DecodedField[]): void {
  const nameWidth = Math.max(...fields.map(({ name }) => name.length), 'field'.length);
  const row = (bits: string, name: string, text: string, meaning: string): string =>
    `${bits.padStart(5)}  ${name.padEnd(nameWidth)}  ${text.padEnd(6)}  ${meaning}`.trimEnd();
  stdout.line(row('bits', 'field', 'value', '(bit 0 is the most significant)'));
  for (const { bits, name, value, text, meaning, first, last } of fields) {
    // Next to a flag that is clear, what it would mean reads as if it had happened.
    const line = row(bits, name, text, first === last && value === 0 ? '' : meaning);
    stdout.line(value === 0 ? stdout.styled('dim', line) : line);
  }
}
