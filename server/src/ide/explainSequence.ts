// A sequence's register values, and what each opcode does under them, in Markdown.
import { decodeField } from '../formats/decode';
import { counted, hex, hexWord, listed } from '../hardware/notation';
import { operandOf, Operation, operationOf } from '../hardware/opcodes';
import { COUNTER, MM, SLOTS, type Field, type Register } from '../hardware/registers';
import { isPaced, segmentOf, shiftOf } from '../hardware/shift';
import { fieldOf, WORD_BYTES, ZERO, type Word } from '../hardware/word';
import type { Assembly, Configuration } from '../language/sequences/assembly';
import { compareValue, loopOf } from '../language/sequences/flow';
import { ECC_CHOICES } from '../language/vocabulary';
import { table } from './markdown';

/** The values come first, since a hover shows only its top until it is scrolled. */
export function explainRegisters({ configuration, slots }: Assembly): string[] {
  if (!configuration) return ['It has an error, and so no register values.'];
  const { seq, counter, mm, ecc } = configuration;
  const values = namedValues(configuration).map(([name, value]) => `**${name}** \`${value}\``);
  const rows = [
    ...rowsOf('seq', seq, SLOTS.slice(0, slots.length)),
    ...rowsOf('counter', counter, setIn(counter, Object.values(COUNTER))),
    ...(mm ? rowsOf('mm', mm, setIn(mm, Object.values(MM))) : []),
  ];
  return [
    values.join(' · '),
    ecc === 'off' ? '' : `**ECC** \`${ecc}\`: ${ECC_CHOICES[ecc]}`,
    fieldTable(rows),
  ];
}

/** The registers that it sets, each with its value in hex. */
export function namedValues({ seq, counter, mm }: Configuration): [string, string][] {
  const words = Object.entries(mm ? { seq, counter, mm } : { seq, counter });
  return words.map(([name, word]) => [name, hexWord(word)]);
}

/** A table of the value's fields that are not 0. */
export function explainValue({ name, fields }: Register, word: Word): string {
  return fieldTable(rowsOf(name, word, setIn(word, fields)));
}

function setIn(word: Word, fields: readonly Field[]): Field[] {
  return fields.filter((field) => fieldOf(word, field) !== 0);
}

function rowsOf(register: string, word: Word, fields: readonly Field[]): string[][] {
  return fields
    .map((field) => decodeField(field, word))
    .map(({ bits, name, text, meaning }) => [`${register} ${bits}`, name, `\`${text}\``, meaning]);
}

function fieldTable(rows: readonly string[][]): string {
  return rows.length > 0 ? table(['Bits', 'Field', 'Value', 'Meaning'], rows) : '';
}

/** What the opcode does under this configuration, or `undefined` if it always does the same. */
export function effectOf(
  byte: number,
  index: number,
  configuration: Configuration,
): string | undefined {
  if (segmentOf(byte)) return shiftEffect(byte, configuration);
  const operand = operandOf(byte);
  const loop = loopOf(byte);
  if (loop !== undefined) {
    const compare = compareValue(configuration, loop);
    if (compare === 0) return `never branches, since \`.count${loop + 1}\` is 0`;
    return operand > index
      ? `skips to index ${operand}, the first ${counted(compare, 'time')} that it is reached`
      : `makes the loop from index ${operand} run ${compare + 1} times`;
  }
  if (operationOf(byte) !== Operation.bneRdr) return undefined;
  const [value, ignored] = [MM.matchValue, MM.matchIgnore].map((field) =>
    hex(fieldOf(configuration.mm ?? ZERO, field), 4),
  );
  return configuration.mm
    ? `branches to index ${operand} until RDR ends in ${value}, ignoring the bits ${ignored}`
    : `branches to index ${operand} until RDR fits what the host has left in \`mm\``;
}

function shiftEffect(byte: number, { counter, ecc }: Configuration): string {
  const { askedBits, bytes, transmits, receives } = shiftOf(byte, counter, ecc);
  if (bytes === 0) return 'shifts nothing, since it has no length';
  const length = counted(bytes, 'byte');
  const hasCheckByte = receives && bytes > WORD_BYTES;
  const actions = [
    ...(transmits ? [`sends ${length} from TDR`] : []),
    ...(receives ? [`receives ${counted(Math.min(bytes, WORD_BYTES), 'byte')} into RDR`] : []),
    ...(hasCheckByte ? [`${ecc === 'check' ? 'checks them by' : 'drops'} a ninth`] : []),
  ];
  return [
    listed(actions, 'and') || `clocks ${length}, with neither \`tx\` nor \`rx\``,
    ...(askedBits === 8 * bytes ? [] : [`it asks for ${counted(askedBits, 'bit')}`]),
    ...(segmentOf(byte) === 'n2' && isPaced(counter)
      ? ['straight after an N1, it first waits for `pace`']
      : []),
  ].join('; ');
}
