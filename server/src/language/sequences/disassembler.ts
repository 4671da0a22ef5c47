// Turns register values into source that assembles back to the same bits.
import { CODEWORD_BYTES } from '../../hardware/ecc';
import { hex, hexWord } from '../../hardware/notation';
import {
  isBranch,
  opcodeOf,
  opcodesOf,
  opcodeText,
  operandOf,
  Operation,
  operationOf,
} from '../../hardware/opcodes';
import { COUNTER, MM, SLOT_COUNT, type EccMode, type Field } from '../../hardware/registers';
import { SEGMENT_FIELDS, segmentOf, shiftOf, type Segment } from '../../hardware/shift';
import { fieldOf, sameWord, withField, ZERO, type Word } from '../../hardware/word';
import { INDENT } from '../edits';

export interface RawSequence {
  readonly seq: Word;
  readonly counter?: Word;
  readonly mm?: Word;
  /** If not given, a 9-byte receive means `check`. */
  readonly ecc?: EccMode;
  readonly name?: string;
}

export interface Disassembly {
  /** From `sequence` to `end`, with a last newline. */
  readonly source: string;
  /** The 0-based line of each of the eight slots. An unused slot is on the line of `end`. */
  readonly slotLines: readonly number[];
}

export function disassemble(raw: RawSequence): Disassembly {
  const { seq, counter = ZERO, mm, ecc = impliedEcc(seq, counter), name = 'disassembled' } = raw;
  const directives = [
    ...(ecc === 'off' ? [] : [`.ecc ${ecc}`]),
    ...counterDirectives(counter),
    ...(mm ? [mmDirective(mm)] : []),
  ];
  const lines = [`sequence ${name}`, ...directives.map((directive) => INDENT + directive)];
  const opcodes = usedOpcodes(seq);
  const labels = labelsOf(opcodes);
  const slotLines: number[] = [];
  for (const [index, byte] of opcodes.entries()) {
    const label = labels.get(index);
    if (label) lines.push(`${label}:`);
    slotLines.push(lines.length);
    lines.push(INDENT + statement(byte, labels));
  }
  while (slotLines.length < SLOT_COUNT) slotLines.push(lines.length);
  return { source: [...lines, 'end', ''].join('\n'), slotLines };
}

/** Only a receive under ECC can be 9 bytes long. */
export function impliedEcc(seq: Word, counter: Word): EccMode {
  const takesCheckByte = (byte: number): boolean => {
    const { receives, askedBits } = shiftOf(byte, counter, 'check');
    return receives && Math.ceil(askedBits / 8) === CODEWORD_BYTES;
  };
  return opcodesOf(seq).filter(segmentOf).some(takesCheckByte) ? 'check' : 'off';
}

/** The opcodes up to the last slot that is not 0 or that a branch goes to. */
function usedOpcodes(seq: Word): number[] {
  const opcodes = opcodesOf(seq);
  const targets = opcodes.filter(branchesInRange).map(operandOf);
  const filled = opcodes.map((byte, index) => (byte === 0 ? 0 : index));
  return opcodes.slice(0, Math.max(...filled, ...targets) + 1);
}

function branchesInRange(byte: number): boolean {
  return isBranch(byte) && operandOf(byte) < SLOT_COUNT;
}

/** The label for each branch target. It is named for what the first branch to it does. */
function labelsOf(opcodes: readonly number[]): Map<number, string> {
  const labels = new Map<number, string>();
  for (const [index, byte] of opcodes.entries()) {
    const target = operandOf(byte);
    if (!branchesInRange(byte) || labels.has(target)) continue;
    const purpose = operationOf(byte) === Operation.bneRdr ? 'poll' : 'next';
    const name = target > index ? 'skip' : purpose;
    labels.set(target, [...labels.values()].includes(name) ? `${name}_${target}` : name);
  }
  return labels;
}

function statement(byte: number, labels: ReadonlyMap<number, string>): string {
  const opcode = opcodeOf(byte);
  if (opcode?.operand !== 'index') return opcodeText(byte);
  const label = labels.get(operandOf(byte));
  return label ? `${opcode.mnemonic} ${label}` : `.byte ${hex(byte, 2)}`;
}

function hasOnly(word: Word, fields: readonly Field[]): boolean {
  return sameWord(
    fields.reduce((left, field) => withField(left, field, 0), word),
    ZERO,
  );
}

function counterDirectives(counter: Word): string[] {
  if (!hasOnly(counter, Object.values(COUNTER))) return [`.counter ${hexWord(counter)}`];
  const counts = [COUNTER.compare1, COUNTER.compare2].flatMap((field, i) => {
    const value = fieldOf(counter, field);
    return value === 0 ? [] : [`.count${i + 1} ${value}`];
  });
  return [...counts, ...segmentDirective('n1', counter), ...segmentDirective('n2', counter)];
}

function segmentDirective(segment: Segment, counter: Word): string[] {
  const options = Object.entries(SEGMENT_FIELDS[segment]).flatMap(([option, field]) => {
    const value = fieldOf(counter, field);
    if (value === 0) return [];
    return option === 'bits' ? [`bits = ${value}`] : [option];
  });
  return options.length === 0 ? [] : [`.${segment} ${options.join(', ')}`];
}

function mmDirective(mm: Word): string {
  if (!hasOnly(mm, [MM.matchValue, MM.matchIgnore])) return `.mm ${hexWord(mm)}`;
  const ignore = fieldOf(mm, MM.matchIgnore);
  const match = `.match ${hex(fieldOf(mm, MM.matchValue), 4)}`;
  return ignore === 0 ? match : `${match}, ignore = ${hex(ignore, 4)}`;
}
