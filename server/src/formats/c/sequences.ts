// Tells which expressions in C source are sequences, and finds the counter that goes with each.
import { DEFAULT_SELECT, ENGINE_STRIDE, SELECT_LINES } from '../../hardware/board';
import { unpaddedLength } from '../../hardware/bytes';
import { CODEWORD_BYTES } from '../../hardware/ecc';
import {
  DESELECT,
  opcodeOf,
  opcodesOf,
  operandOf,
  Operation,
  operationOf,
} from '../../hardware/opcodes';
import { COUNTER, Offset, SLOT_COUNT } from '../../hardware/registers';
import { segmentOf } from '../../hardware/shift';
import { sameWord, withField, wordFromBytes, wordOf, ZERO, type Word } from '../../hardware/word';
import type { Span } from '../../language/textFile';
import { constantIn, type CConstant } from './constant';
import { isName, type CSource, type TokenRange } from './source';

export interface SequenceInC {
  readonly span: Span;
  /** Where the code fills in the select line, this has the default one. */
  readonly seq: Word;
  /** Whether the code goes on to fill it in, so that it is not what the controller will run. */
  readonly isTemplate: boolean;
  /** The slots that the code is seen to fill in. */
  readonly filledSlots: readonly number[];
  readonly counter?: CounterInC;
}

export interface CounterInC {
  readonly span: Span;
  readonly value: Word;
  readonly isPartial: boolean;
}

/** How many pairs of brackets around a word are searched for a larger expression. */
const MOST_BRACKETS = 8;
/** How many tokens away a sequence's counter may stand, which is about a dozen lines. */
const REACH = 120;
const COUNTER_NAME = /counter|cnt|ctr/i;

export function sequenceAt(source: CSource, offset: number): SequenceInC | undefined {
  const at = source.wordAt(offset);
  const found = at < 0 ? undefined : sequenceAround(source, at);
  if (!found) return undefined;
  const { range, ...sequence } = found;
  const span = range.from <= at ? source.spanOf(range) : source.tokens[at]!;
  return {
    ...sequence,
    span,
    counter: counterByName(source, range) ?? counterBeside(source, range),
  };
}

type Found = Omit<SequenceInC, 'span' | 'counter'> & { readonly range: TokenRange };

/** The largest expression around this number or name that is a sequence. */
function sequenceAround(source: CSource, at: number): Found | undefined {
  const word = source.textAt(at);
  const definition = isName(word) ? source.definitionOf(word, at) : undefined;
  if (isName(word) && !definition?.isConstant && definition?.at !== at) return undefined;
  const ranges = definition?.at === at ? [definition.value] : expressionsAround(source, at);
  for (const range of ranges) {
    const sequence = asSequence(constantIn(source, range));
    if (sequence) return { ...sequence, range };
  }
  return undefined;
}

/** From the outermost expression to the token itself. */
function expressionsAround(source: CSource, at: number): TokenRange[] {
  const word = { from: at, to: at + 1 };
  const ranges = [source.expressionAround(word), word];
  for (let level = 0; level < MOST_BRACKETS; level++) {
    const { from, to } = ranges[0]!;
    if (source.textAt(from - 1) !== '(' || source.textAt(to) !== ')') break;
    ranges.unshift(source.expressionAround({ from: from - 1, to: to + 1 }));
  }
  return ranges;
}

function asSequence({ value, isPartial, shifts }: CConstant): Omit<Found, 'range'> | undefined {
  const [first = 0, ...rest] = opcodesOf(wordOf(value));
  // No sequence starts by deselecting, so a leading 0x10 is a select whose line is still to come.
  const lacksLine = first === DESELECT;
  const opcodes = [lacksLine ? first | DEFAULT_SELECT : first, ...rest];
  if (!isPlausible(opcodes, isPartial)) return undefined;
  const slots = shifts.map((shift) => SLOT_COUNT - 1 - (shift >> 3));
  const filledSlots = [...new Set(lacksLine ? [0, ...slots] : slots)].filter((slot) => slot >= 0);
  return { seq: wordFromBytes(opcodes), isTemplate: isPartial || lacksLine, filledSlots };
}

/** It accepts a sequence with the usual mistakes, but no bit mask or other magic number. */
function isPlausible(opcodes: readonly number[], isPartial: boolean): boolean {
  const used = opcodes.slice(0, unpaddedLength(opcodes));
  const [first = 0, second = 0] = used;
  const fits = (byte: number): boolean => isInUse(byte) || (isPartial && byte === 0);
  if (operationOf(first) !== Operation.select || !used.every(fits)) return false;
  const firstShift = used.findIndex(segmentOf);
  if (firstShift >= 0 && used.includes(DESELECT, firstShift)) return true;
  // With no deselect there is little to go by, so it must start just as drivers start.
  if (operandOf(first) !== DEFAULT_SELECT || segmentOf(second) !== 'n1') return false;
  return (isPartial || operandOf(second) > 0) && operandOf(second) <= CODEWORD_BYTES;
}

function isInUse(byte: number): boolean {
  const operand = opcodeOf(byte)?.operand;
  if (operand === 'mask') return SELECT_LINES.some((line) => line === operandOf(byte));
  return byte === DESELECT || operand === 'length' || operand === 'index';
}

/** The counter of `READ_SEQ` is `READ_COUNTER`, wherever in the file that is. */
function counterByName(source: CSource, range: TokenRange): CounterInC | undefined {
  const owner = source.definedAs(range);
  const names = [...(owner ? [source.textAt(owner.at)] : []), ...source.textsOf(range)];
  for (const name of names.filter((one) => /SEQ/.test(one))) {
    for (const word of ['COUNTER', 'COUNT', 'CNT', 'CTR']) {
      const definition = source.definitionOf(name.replace(/SEQ(UENCER?)?/, word), range.from);
      const counter = definition?.isConstant && asCounter(source, definition.value);
      // A small `READ_COUNT` is a number of bytes.
      if (counter && (word !== 'COUNT' || counter.value.hi !== 0)) return counter;
    }
  }
  return undefined;
}

/** If the code nearby has several sequences, they are paired with its counters in their order. */
function counterBeside(source: CSource, own: TokenRange): CounterInC | undefined {
  const { from, to } = blockAround(source, own);
  const isByNumber = isWrittenTo(Offset.seq, source, own);
  const counters: CounterInC[] = [];
  const sequences: TokenRange[] = [];
  for (let at = from; at < to; at++) {
    if (!/^[=,({]$/.test(source.textAt(at - 1)) && !source.definedAs({ from: at, to })) continue;
    const range =
      source.definedAs({ from: at, to })?.value ?? source.expressionAround({ from: at, to: at });
    if (range.from !== at || range.to === at) continue;
    const isMeant =
      isMeantAsCounter(source, range) || (isByNumber && isWrittenTo(Offset.counter, source, range));
    const counter = isMeant && asCounter(source, range);
    if (counter) counters.push(counter);
    else if (asSequence(constantIn(source, range))) sequences.push(range);
    else continue;
    at = range.to - 1;
  }
  const position = sequences.findIndex((range) => range.from <= own.from && own.from < range.to);
  const values = new Set(counters.map(({ value }) => `${value.hi} ${value.lo}`));
  if (counters.length === sequences.length) return counters[position];
  return values.size === 1 && counters.length > sequences.length ? counters[0] : undefined;
}

/** The tokens near the expression, up to the braces on either side. */
function blockAround(source: CSource, own: TokenRange): TokenRange {
  let { from, to } = own;
  while (own.from - from < REACH && !/^[{}]?$/.test(source.textAt(from - 1))) from--;
  while (to - own.to < REACH && !/^[{}]?$/.test(source.textAt(to))) to++;
  return { from, to };
}

/** It goes by what stands around the value, since a counter's bits alone could be anything. */
function isMeantAsCounter(source: CSource, range: TokenRange): boolean {
  const texts = source.textsOf(range);
  // A number that C keeps in 64 bits is more likely a register's value than a loop variable's.
  const isWide = texts.some((text) => /^0x[\da-f']{9}|^\d\w*ll/i.test(text));
  const owner = source.definedAs(range);
  if (owner) {
    const name = source.textAt(owner.at);
    if (/addr|offset|reg$/i.test(name)) return false;
    if (COUNTER_NAME.test(name)) {
      return isWide || owner.isConstant || /64|long/.test(source.textAt(owner.at - 1));
    }
    if (/count/i.test(name)) return isWide && constantIn(source, range).value > 0n;
    // As in `data = 0xF00; putScom(COUNTER_REG, data);`.
    const next = source.expressionAround({ from: range.to + 1, to: range.to + 1 });
    const words = source.textsOf(next);
    return words.includes(name) && words.some((word) => COUNTER_NAME.test(word));
  }
  const before = source.itemBefore(range);
  if (!before) return false;
  // As in `transfer(0x1134..., 0x0000000200000F00)`, or in `write(COUNTER_REG, 0xF00)`.
  if (asSequence(constantIn(source, before)))
    return isWide || texts.some((text) => COUNTER_NAME.test(text));
  return source.textsOf(before).some((text) => COUNTER_NAME.test(text));
}

/** Whether the value is written to this register by its number, as in `put(base + 7, ...)`. */
function isWrittenTo(offset: number, source: CSource, range: TokenRange): boolean {
  const address = source.itemBefore(range);
  return !!address && Number(constantIn(source, address).value % BigInt(ENGINE_STRIDE)) === offset;
}

function asCounter(source: CSource, range: TokenRange): CounterInC | undefined {
  const { value, isPartial } = constantIn(source, range);
  const word = wordOf(value);
  const strayBits = Object.values(COUNTER).reduce((left, field) => withField(left, field, 0), word);
  const isUnknown = isPartial && value === 0n && !source.definedAs(range);
  if (isUnknown || range.to === range.from || !sameWord(strayBits, ZERO)) return undefined;
  return { span: source.spanOf(range), value: word, isPartial };
}
