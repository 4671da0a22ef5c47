// Turns a sequence constant into a whole program, with a `main` that feeds and drains it.
import { DEFAULT_SELECT } from '../hardware/board';
import { unpaddedLength } from '../hardware/bytes';
import { hexWord } from '../hardware/notation';
import { DESELECT, opcodesOf, operandOf, Operation, operationOf } from '../hardware/opcodes';
import { COUNTER, MM, SLOT_COUNT, type Field } from '../hardware/registers';
import { isPaced, SEGMENT_FIELDS, segmentOf, shiftOf } from '../hardware/shift';
import { DEFAULT_TARGET } from '../hardware/targets';
import { fieldOf, withField, WORD_BYTES, wordFromBytes, ZERO, type Word } from '../hardware/word';
import { INDENT } from '../language/edits';
import type { Configuration } from '../language/sequences/assembly';
import { disassemble, impliedEcc } from '../language/sequences/disassembler';
import { compareValue, loopOf } from '../language/sequences/flow';
import { findingsIn } from './rawFindings';

export interface PartialSequence {
  readonly seq: Word;
  readonly counter?: Word;
  /** Whether other code fills in parts of `seq`, which must then be made up. */
  readonly isTemplate: boolean;
  /** Whether other code adds bits to `counter`. */
  readonly isCounterPartial?: boolean;
}

const NAME = 'disassembled';
/** Both loops at their longest take fewer opcodes than this. */
const MOST_OPCODES = 5000;

export function programFor(partial: PartialSequence): string {
  const configuration = completed(partial);
  const { seq, counter, mm } = configuration;
  const selects = opcodesOf(seq).filter((byte) => operationOf(byte) === Operation.select);
  const lines = new Set(selects.map(operandOf).filter((line) => line !== 0));
  const { statements, bytesClocked } = hostFor(configuration);
  const isCounterGuessed = !partial.counter || partial.isCounterPartial;
  const needsZeros = mm !== undefined || configuration.ecc !== 'off';
  return [
    `; The sequence ${hexWord(seq)}, with the counter ${hexWord(counter)}.`,
    ...(partial.isTemplate ? ['; The C code fills in parts of it. They are examples here.'] : []),
    ...(isCounterGuessed
      ? ['; The counter is a guess. Compare it with what the C code writes.']
      : []),
    '',
    '; A stub accepts any bytes. To talk to the SEEPROM, remove it and send a real command.',
    ...[...lines].map(
      (line) => `.device stub${line === DEFAULT_SELECT ? '' : `, select = ${line}`}`,
    ),
    '',
    disassemble({ ...configuration, name: NAME }).source,
    'routine main',
    ...[
      ...(needsZeros ? [`reply be(0, ${bytesClocked})  ; the stub answers with zeros`] : []),
      `load ${NAME}`,
      ...folded(statements),
      'wait idle',
    ].map((line) => INDENT + line),
    'end',
    '',
  ].join('\n');
}

/** Makes up whatever the C code did not tell, so that the sequence has the fewest findings. */
function completed({
  seq: given,
  counter: known,
  isTemplate,
  isCounterPartial,
}: PartialSequence): Configuration {
  const opcodes = isTemplate ? filledIn(opcodesOf(given), known ?? ZERO) : opcodesOf(given);
  const seq = wordFromBytes(opcodes);
  const polls = opcodes.some((byte) => operationOf(byte) === Operation.bneRdr);
  const mm = polls ? withField(ZERO, MM.matchIgnore, 0xfffe) : undefined;
  const counters = known && !isCounterPartial ? [known] : likelyCounters(opcodes, known ?? ZERO);
  const candidates = counters.map((counter) => ({
    seq,
    counter,
    mm,
    ecc: impliedEcc(seq, counter),
  }));
  const counts = candidates.map((candidate) => findingsIn(candidate, DEFAULT_TARGET).length);
  return candidates[counts.indexOf(Math.min(...counts))]!;
}

/** Gives a shift with no length one byte, fills each gap with a shift, and ends the frame. */
function filledIn(template: readonly number[], counter: Word): number[] {
  const used = template.slice(0, unpaddedLength(template));
  const opcodes = used.map((byte) => {
    if (byte === 0) return (Operation.shiftN1 << 4) | 1;
    const segment = segmentOf(byte);
    const lacksLength =
      segment && operandOf(byte) === 0 && fieldOf(counter, SEGMENT_FIELDS[segment].bits) === 0;
    return lacksLength ? byte | 1 : byte;
  });
  return opcodes.at(-1) === DESELECT ? opcodes : [...opcodes, DESELECT].slice(0, SLOT_COUNT);
}

/** Counters that give each shift a length and each loop two passes, the simplest first. */
function likelyCounters(opcodes: readonly number[], known: Word): Word[] {
  const setting = (word: Word, field: Field, value = 1): Word =>
    fieldOf(word, field) === 0 ? withField(word, field, value) : word;
  let plain = known;
  for (const byte of opcodes) {
    const [segment, loop] = [segmentOf(byte), loopOf(byte)];
    if (loop !== undefined)
      plain = setting(plain, loop === 0 ? COUNTER.compare1 : COUNTER.compare2);
    if (!segment || operandOf(byte) > 0) continue;
    const { bits, tx, rx } = SEGMENT_FIELDS[segment];
    plain = setting(setting(plain, bits, 8 * WORD_BYTES), segment === 'n1' ? tx : rx);
  }
  const { n1Force, n1Tx, n1Rx, n2Reload, n2Force, n2Tx, n2Rx } = COUNTER;
  return [[], [n2Reload, n2Force, n2Tx, n2Rx], [n1Force, n1Tx, n1Rx]].map((flags) =>
    flags.reduce((word, flag) => setting(word, flag), plain),
  );
}

/** Follows the sequence, with each `bne_rdr` matching at once, and lists what the host must do. */
function hostFor(configuration: Configuration): { statements: string[]; bytesClocked: number } {
  const { seq, counter, ecc } = configuration;
  const opcodes = opcodesOf(seq);
  const statements: string[] = [];
  const passes = [0, 0];
  let [index, bytesClocked, held, isAfterN2] = [0, 0, 0, false];
  for (let count = 0; count < MOST_OPCODES && opcodes[index]; count++) {
    const byte = opcodes[index++]!;
    const [segment, loop, next] = [segmentOf(byte), loopOf(byte), opcodes[index] ?? 0];
    if (loop !== undefined && passes[loop]! < compareValue(configuration, loop)) {
      passes[loop]!++;
      index = operandOf(byte);
    }
    // Each byte that a loop polls passes through RDR, so the host must not read before it ends.
    if (operationOf(byte) === Operation.bneRdr && segmentOf(next) === 'n2') {
      // A sequencer that runs off its last slot is back at index 0.
      const condition =
        index < SLOT_COUNT - 2 || opcodes.at(-1) !== DESELECT ? `index ${index}` : 'idle';
      statements.push(`wait ${condition}  ; until the polling is over`);
    }
    if (!segment) continue;
    const { bytes, transmits, receives } = shiftOf(byte, counter, ecc);
    bytesClocked += bytes;
    if (segment === 'n1' && transmits)
      statements.push(`send x"${'00'.repeat(Math.min(bytes, WORD_BYTES))}"`);
    if (segment === 'n2' && !isAfterN2 && isPaced(counter)) statements.push('pace');
    isAfterN2 = segment === 'n2';
    if (receives) held += bytes;
    // What an N1 receives enters RDR together with the bytes of an N2 directly after it.
    if (held === 0 || (segment === 'n1' && segmentOf(next) === 'n2')) continue;
    if (operationOf(next) !== Operation.bneRdr)
      statements.push(`print recv(${Math.min(held, WORD_BYTES)})`);
    held = 0;
  }
  return { statements, bytesClocked };
}

/** Puts statements that come again and again into `repeat` blocks. */
function folded(statements: readonly string[]): string[] {
  const lines: string[] = [];
  for (let at = 0; at < statements.length;) {
    const repeatsOf = (period: number): number => {
      let end = at + period;
      while (end < statements.length && statements[end] === statements[end - period]) end++;
      return Math.floor((end - at) / period);
    };
    const period = Array.from({ length: SLOT_COUNT }, (_, i) => i + 1).find(
      (one) => repeatsOf(one) > 2,
    );
    const [body, times] = [
      statements.slice(at, at + (period ?? 1)),
      period ? repeatsOf(period) : 1,
    ];
    lines.push(
      ...(period ? [`repeat ${times}`, ...body.map((line) => INDENT + line), 'end'] : body),
    );
    at += body.length * times;
  }
  return lines;
}
