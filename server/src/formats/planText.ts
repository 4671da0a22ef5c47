// A planned transfer, written out as a program or as C.
import { DEFAULT_SELECT } from '../hardware/board';
import { CODEWORD_BYTES } from '../hardware/ecc';
import { counted, hexWord } from '../hardware/notation';
import { DESELECT, opcodeText, Operation } from '../hardware/opcodes';
import { CLOCK, COUNTER } from '../hardware/registers';
import { largestValue, withField, WORD_BYTES, wordFromBytes, ZERO } from '../hardware/word';
import { INDENT } from '../language/edits';
import type { Configuration } from '../language/sequences/assembly';
import type { NoPlan, Plan, ShiftGroup, PlanRequest } from '../language/sequences/planner';
import { cMacros } from './cHeader';

const PACING = [COUNTER.n2Reload, COUNTER.n2Force, COUNTER.n2Tx, COUNTER.n2Rx];
const LOOPS = [
  { operation: Operation.bneInc1, mnemonic: 'bne_inc1', compare: COUNTER.compare1 },
  { operation: Operation.bneInc2, mnemonic: 'bne_inc2', compare: COUNTER.compare2 },
];

interface Listing {
  readonly configuration: Configuration;
  /** The lines between `sequence` and `end`. */
  readonly lines: readonly string[];
  readonly opcodes: number;
}

export function listingOf(plan: Plan): Listing {
  const { ecc, sends, receives } = plan;
  const directives: [code: string, comment: string][] = [];
  const body: [code: string, comment?: string][] = [];
  const bytes: number[] = [];
  const add = (byte: number, comment: string, code = opcodeText(byte)): void => {
    bytes.push(byte);
    body.push([code, comment]);
  };
  let counter = ZERO;
  let loops = 0;

  add(DESELECT | DEFAULT_SELECT, 'start the frame');
  for (const group of [...sends, ...receives]) {
    const { lengths, passes } = group;
    const isSend = sends.includes(group);
    const verb = isSend ? 'send' : 'receive';
    const label = body.some(([code]) => code === `${verb}_next:`) ? `${verb}_rest` : `${verb}_next`;
    const start = bytes.length;
    if (passes > 1) body.push([`${label}:`]);
    for (const length of lengths) {
      const moves = `${verb} ${counted(length, 'byte')}`;
      if (isSend) add((Operation.shiftN1 << 4) | length, moves);
      else if (ecc === 'off') add((Operation.shiftN2 << 4) | length, moves);
      else add((Operation.shiftN2 << 4) | CODEWORD_BYTES, `${moves} and their check byte`);
    }
    if (passes === 1) continue;
    const { operation, mnemonic, compare } = LOOPS[loops++]!;
    const total = `${passes} passes make ${bytesIn([group])} bytes`;
    add((operation << 4) | start, total, `${mnemonic} ${label}`);
    counter = withField(counter, compare, passes - 1);
    directives.push([`.count${loops} ${passes - 1}`, `${label} runs once more than this`]);
  }
  add(DESELECT, 'end the frame');

  if (isPacedPlan(plan)) {
    counter = PACING.reduce((word, field) => withField(word, field, 1), counter);
    directives.push(['.n2 reload, force, tx, rx', 'pacing, so that no received word is lost']);
  }
  if (ecc !== 'off') directives.push([`.ecc ${ecc}`, `${ecc} each ninth byte`]);

  const rows = [...directives, ...body];
  const width = Math.max(...rows.map(([code, comment]) => (comment ? code.length : 0)));
  return {
    configuration: { seq: wordFromBytes(bytes), counter, mm: undefined, ecc },
    lines: rows.map(([code, comment]) =>
      comment ? `${INDENT}${code.padEnd(width)}  ; ${comment}` : code,
    ),
    opcodes: bytes.length,
  };
}

/** A plan for QEMU is paced too, which costs no opcode and lets it run on a real chip. */
function isPacedPlan({ receives }: Plan): boolean {
  return receives.length > 1 || receives.some(({ lengths, passes }) => lengths.length * passes > 1);
}

function bytesIn(groups: readonly ShiftGroup[]): number {
  return groups.reduce(
    (sum, { lengths, passes }) => sum + passes * lengths.reduce((a, b) => a + b),
    0,
  );
}

/** Such as "sends 4 bytes and receives 32". */
function describe({ send, receive }: Pick<PlanRequest, 'send' | 'receive'>): string {
  return `sends ${counted(send, 'byte')}${receive > 0 ? ` and receives ${receive}` : ''}`;
}

export function noPlanMessage(transfer: PlanRequest, { reason, largest }: NoPlan): string {
  const refusal = `On ${transfer.target.name}, no sequence ${describe(transfer)} in one frame. ${reason}`;
  return `${refusal} The ${transfer.send === 0 ? 'nearest' : 'largest'} that fits ${describe(largest)}.`;
}

const QEMU_NOTE = 'QEMU 10.0 cannot run this, and no sequence that it can run fits the slots.';

export function planSource(plan: Plan, name = 'transfer'): string {
  const { send, target, differsInQemu } = plan;
  const body = [
    `expect len(data) == ${send}, "${name} sends ${counted(send, 'byte')}"`,
    `load ${name}_frame`,
    ...sendLines(plan),
    ...(isPacedPlan(plan) ? ['pace  ; the dummy word that lets receiving start'] : []),
    ...receiveLines(plan),
  ];
  return [
    `; One frame that ${describe(plan)}, planned for ${target.name}.`,
    ...(differsInQemu ? [`; ${QEMU_NOTE}`] : []),
    `sequence ${name}_frame${differsInQemu ? '  ; allow qemu-differs' : ''}`,
    ...listingOf(plan).lines,
    'end',
    '',
    plan.receive === 0
      ? '; Sends `data`, and returns no bytes.'
      : `; Sends \`data\`, and returns the ${counted(plan.receive, 'byte')} that the device answers.`,
    `routine ${name}(data)`,
    ...body.map((line) => INDENT + line),
    'end',
    '',
  ].join('\n');
}

/** `send` and `recv` cut bytes into words in just this way, so one call does it all. */
function isWholeWords(groups: readonly ShiftGroup[]): boolean {
  const lengths = groups.flatMap(({ lengths, passes }) =>
    passes > 1 ? [...lengths, ...lengths] : lengths,
  );
  return lengths.slice(0, -1).every((length) => length === WORD_BYTES);
}

function sendLines({ sends }: Plan): string[] {
  if (isWholeWords(sends)) return ['send data'];
  return sends.flatMap((group, index) => {
    const from = bytesIn(sends.slice(0, index));
    const { lengths, passes } = group;
    if (passes === 1) {
      return lengths.map((length, word) => {
        const start = lengths.slice(0, word).reduce((a, b) => a + b, from);
        return `send slice(data, ${start}, ${length})`;
      });
    }
    const each = bytesIn([group]) / passes;
    const start = `${from > 0 ? `${from} + ` : ''}${each} * pass`;
    return [`repeat ${passes} as pass`, `${INDENT}send slice(data, ${start}, ${each})`, 'end'];
  });
}

function receiveLines({ receive, receives }: Plan): string[] {
  if (receive === 0) return ['wait idle', 'return []'];
  const total = bytesIn(receives);
  const result =
    total === receive ? 'answer' : `slice(answer, 0, ${receive})  ; ECC needs whole words`;
  const eachGroup = (group: ShiftGroup): string[] => {
    const line = `answer = [answer, recv(${bytesIn([group]) / group.passes})]`;
    return group.passes > 1 ? [`repeat ${group.passes}`, INDENT + line, 'end'] : [line];
  };
  const reads = isWholeWords(receives)
    ? [`let answer = recv(${total})`]
    : ['let answer = []', ...receives.flatMap(eachGroup)];
  return [...reads, 'wait idle', `return ${result}`];
}

/** The register values as macros, below a comment that gives the order of accesses. */
export function planAsC(plan: Plan): string {
  const { receive, sends, receives, target, differsInQemu } = plan;
  const eccMask = hexWord(withField(ZERO, CLOCK.eccMode, largestValue(CLOCK.eccMode)));
  const words = (groups: readonly ShiftGroup[], access: (bytes: string) => string): string[][] =>
    groups.flatMap(({ lengths, passes }) => {
      const each = lengths.map((length) => access(counted(length, 'byte')));
      if (passes === 1) return each.map((line) => [line]);
      return [[`Do this ${passes} times:`, ...each.map((line) => `  - ${line}`)]];
    });
  const padding = bytesIn(receives) - receive;
  const steps = [
    ['Wait until status shows that the sequencer is idle.'],
    [`Set the ECC mode field of clock (mask ${eccMask}) to TRANSFER_ECC_MODE.`],
    ['Write TRANSFER_SEQ to seq.'],
    ['Write TRANSFER_COUNTER to counter.'],
    ...words(sends, (bytes) => `Wait until TDR is empty, and write ${bytes} to it, left-aligned.`),
    ...(isPacedPlan(plan) ? [['Wait until TDR is empty, and write a dummy 0 to it.']] : []),
    ...words(
      receives,
      (bytes) => `Wait until RDR is full, and read ${bytes} from it, right-aligned.`,
    ),
    ...(padding > 0 ? [[`Drop the last ${counted(padding, 'byte')}: ECC needs whole words.`]] : []),
    ['Wait until the sequencer is idle, and check status for errors.'],
  ];
  const comment = [
    `One frame that ${describe(plan)}, planned for ${target.name}.`,
    ...(differsInQemu ? [QEMU_NOTE] : []),
    'TDR is the transmit data register, and RDR the receive data register.',
    '',
    ...steps.flatMap(([first, ...more], index) => [
      `${String(index + 1).padStart(2)}. ${first}`,
      ...more.map((line) => INDENT + line),
    ]),
  ];
  return [
    '/*',
    ...comment.map((line) => ` * ${line}`.trimEnd()),
    ' */',
    '',
    cMacros([{ name: 'transfer', ...listingOf(plan).configuration }]),
  ].join('\n');
}
