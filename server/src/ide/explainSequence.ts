// A sequence's register values, and what each opcode does under them, in Markdown.
import { decodeField } from '../formats/decode';
import { counted, hex, hexWord, listed } from '../hardware/notation';
import { operandOf, Operation, operationOf } from '../hardware/opcodes';
import { COUNTER, MM, SLOTS, type Field } from '../hardware/registers';
import { isPaced, segmentOf, shiftOf } from '../hardware/shift';
import { fieldOf, WORD_BYTES, ZERO, type Word } from '../hardware/word';
import type { Assembly, Configuration } from '../language/assembly';
import { compareValue, loopOf } from '../language/flow';
import { ECC_CHOICES } from '../language/vocabulary';
import { table } from './markdown';

export function explainRegisters({ configuration, slots }: Assembly): string[] {
  if (!configuration) return ['It has an error, and so no register values.'];
  const { seq, counter, mm, ecc } = configuration;
  const setIn = (word: Word, fields: Readonly<Record<string, Field>>): Field[] =>
    Object.values(fields).filter((field) => fieldOf(word, field) !== 0);
  return [
    ...explainRegister('seq', seq, SLOTS.slice(0, slots.length)),
    ...explainRegister('counter', counter, setIn(counter, COUNTER)),
    ...(mm ? explainRegister('mm', mm, setIn(mm, MM)) : []),
    ...(ecc === 'off' ? [] : [`**ECC** \`${ecc}\`: ${ECC_CHOICES[ecc]}`]),
  ];
}

export function explainRegister(name: string, word: Word, fields: readonly Field[]): string[] {
  const rows = fields
    .map((field) => decodeField(field, word))
    .map(({ bits, name: field, text, meaning }) => [bits, field, `\`${text}\``, meaning]);
  const heading = `**${name}** \`${hexWord(word)}\``;
  return rows.length > 0 ? [heading, table(['Bits', 'Field', 'Value', ''], rows)] : [heading];
}

/** Nothing, for an opcode that does the same in every sequence. */
export function effectOf(byte: number, configuration: Configuration): string | undefined {
  if (segmentOf(byte)) return shiftEffect(byte, configuration);
  const operand = operandOf(byte);
  const loop = loopOf(byte);
  if (loop !== undefined) {
    const compare = compareValue(configuration, loop);
    return compare === 0
      ? `never branches, since \`.count${loop + 1}\` is 0`
      : `branches to index ${operand} ${counted(compare, 'time')}, so the loop runs ${compare + 1} times`;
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
