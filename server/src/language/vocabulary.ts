// The language's statements and directives, for messages, completion and hover. The opcodes are in
// hardware/opcodes.ts, and the functions in semantics/functions.ts.
import { OPCODES, type Opcode } from '../hardware/opcodes';
import type { EccMode } from '../hardware/registers';
import type { SegmentField } from '../hardware/shift';
import { BOARD_DIRECTIVES } from './boardDirectives';
import type { KeywordStatement } from './parse/syntax';

/** The part of a file that a statement belongs in: the top level, a sequence, or host code. */
export type Section = 'file' | 'sequence' | 'host';

/** The words that are allowed in some place, each with its description. */
export type WordTable<Word extends string = string> = Readonly<Record<Word, string>>;

export interface Keyword {
  readonly word: string;
  /** Absent for `end`, which closes any block. */
  readonly section?: Section;
  readonly usage: string;
  readonly summary: string;
  /** The words that may follow the keyword. */
  readonly choices?: WordTable;
  readonly options?: WordTable;
}

export const WAIT_CONDITIONS = {
  idle: 'The sequencer has finished.',
  tdr_empty: 'The sequencer has taken the word in TDR.',
  rdr_full: 'A received word is in RDR.',
  index: 'The sequencer has reached at least this opcode index.',
} as const;

export type WaitCondition = keyof typeof WAIT_CONDITIONS;

export const ECC_CHOICES: WordTable<EccMode> = {
  off: 'All received bytes enter RDR. The default.',
  check: 'The ninth byte is a check byte, which corrects one bad bit and detects two.',
  discard: 'The ninth byte is dropped unchecked.',
};

export const SEGMENT_OPTIONS: WordTable<SegmentField> = {
  bits: 'The length, in bits, of a shift with no operand.',
  reload: 'On N2: the first N2 after an N1 waits for `pace`. On N1 it has no known effect.',
  force: '`tx` and `rx` decide the direction, also for a shift with an operand.',
  tx: 'Transmit from TDR.',
  rx: 'Receive into RDR.',
};

/** The options that stand alone. The others take `= VALUE`. */
export const FLAG_OPTIONS: readonly string[] = ['reload', 'force', 'tx', 'rx'];

export const MATCH_OPTIONS = { ignore: 'The bits that need not match.' } as const;

const OPERAND_USAGE: Readonly<Record<Opcode['operand'], string>> = {
  none: '',
  mask: ' MASK',
  length: ' [BYTES]',
  index: ' LABEL',
};

type Row = readonly [usage: string, summary: string, more?: Pick<Keyword, 'choices' | 'options'>];

type HostKeyword = Exclude<
  KeywordStatement['kind'],
  'constant' | 'include' | 'directive' | 'sequence' | 'routine' | 'test' | 'opcode' | 'end'
>;

// prettier-ignore
const HOST_ROWS: Readonly<Record<HostKeyword, Row>> = {
  load: ['load SEQUENCE(argument, ...)', 'Waits for idle, and writes the ECC mode, `seq`, `counter` and `mm`. The next `send` starts it.'],
  send: ['send VALUE, ...', 'Joins the values into bytes. For each 8 of them, waits for TDR to be empty and writes it.'],
  pace: ['pace', 'Writes the dummy word to TDR that `.n2 reload` waits for.'],
  write: ['write REGISTER, VALUE', 'One raw register write.'],
  wait: ['wait CONDITION', 'Reads `status`. Only the host moves a stalled sequencer, so a condition that is not met is a deadlock.', { choices: WAIT_CONDITIONS }],
  reset: ['reset', 'Resets the sequencer, which deselects, and clears `status`.'],
  delay: ['delay AMOUNT us', 'Lets simulated time pass, in `ns`, `us` or `ms`.'],
  engine: ['engine NUMBER', 'Later statements address this controller, 0 to 5. Host code starts on 2.'],
  let: ['let NAME = VALUE', 'Defines a variable, which lives until its routine ends. Change it with `=`, `+=` and the like.'],
  repeat: ['repeat COUNT as NAME', 'Runs its block this many times. The name, if there is one, counts from 0.'],
  while: ['while CONDITION', 'Runs its block for as long as the condition is not 0.'],
  if: ['if CONDITION', 'Runs its block if the condition is not 0.'],
  else: ['else', 'What to run if the condition is 0. `else if CONDITION` tries another condition, and needs no `end` of its own.'],
  break: ['break', 'Leaves the innermost loop.'],
  continue: ['continue', 'Skips to the next pass of the innermost loop.'],
  return: ['return VALUE', 'Leaves the routine, with a value or without.'],
  expect: ['expect CONDITION, "why"', 'Ends the run with an error if the condition is 0. The reason is optional.'],
  print: ['print VALUE, ...', 'Prints one line: text in quotes as it is, integers and bytes in hex. `dec(n)` prints in decimal, and `text(bytes)` as text.'],
  putcfam: ['putcfam ADDRESS, VALUE', 'One raw 32-bit FSI write, at a byte address.'],
  poke: ['poke ADDRESS, BYTES', "Sets the device's memory, with no bus traffic."],
  reply: ['reply BYTES', "Queues a stub's answers: one for each byte clocked."],
};

// prettier-ignore
const ROWS: Readonly<Record<Section, readonly Row[]>> = {
  file: [
    ['.equ NAME, VALUE', 'Defines a constant.'],
    ['.include "file"', "Takes in a file's constants, sequences and routines. `<seeprom>` is the shipped library."],
    ...BOARD_DIRECTIVES,
    ['sequence NAME(parameter = DEFAULT, ...)', 'Up to eight opcodes for the sequencer, with their counter configuration.'],
    ['routine NAME(parameter, ...)', 'Host code, which feeds TDR and drains RDR. `main` is what runs.'],
    ['test "title" [expects CODE, ...]', 'Host code that runs on a fresh board, and passes if it meets no error. With `expects CODE, ...` after the title, it passes only if it meets those findings.'],
  ],
  sequence: [
    ...OPCODES.map((opcode): Row => [opcode.mnemonic + OPERAND_USAGE[opcode.operand], opcode.summary]),
    ['.byte VALUE', 'Any byte, as an opcode.'],
    ['.n1 bits = N, force, tx, rx', 'The length and direction of `shift_n1`.', { options: SEGMENT_OPTIONS }],
    ['.n2 bits = N, reload, force, tx, rx', 'The length, direction and pacing of `shift_n2`.', { options: SEGMENT_OPTIONS }],
    ['.count1 VALUE', 'A `bne_inc1` loop runs this many times, plus one. 0 to 255.'],
    ['.count2 VALUE', 'A `bne_inc2` loop runs this many times, plus one. 0 to 255.'],
    ['.match VALUE, ignore = MASK', 'What `bne_rdr` wants in the low 16 bits of RDR.', { options: MATCH_OPTIONS }],
    ['.ecc MODE', 'The ECC mode that the sequence runs under.', { choices: ECC_CHOICES }],
    ['.counter VALUE', 'The whole `counter` register, in place of `.n1`, `.n2`, `.count1` and `.count2`.'],
    ['.mm VALUE', 'The whole `mm` register, in place of `.match`.'],
  ],
  host: Object.values(HOST_ROWS),
};

export const KEYWORDS: readonly Keyword[] = [
  ...(['file', 'sequence', 'host'] as const).flatMap((section) =>
    ROWS[section].map(([usage, summary, more]) => {
      const word = usage.replace(/ .*/, '');
      return { word, section, usage, summary, ...more };
    }),
  ),
  { word: 'end', usage: 'end', summary: 'Closes the block.' },
];

const BY_WORD = new Map(KEYWORDS.map((keyword) => [keyword.word, keyword]));

/** Letter case does not matter. */
export function keywordNamed(word: string): Keyword | undefined {
  return BY_WORD.get(word.toLowerCase());
}

/** Version 0.1 let a routine have these names, so such a routine hides the built-in meaning. */
export function canBeHidden(word: string): boolean {
  return ['break', 'continue', 'dec', 'text'].includes(word.toLowerCase());
}

export function keywordsAt(section: Section): Keyword[] {
  return KEYWORDS.filter((keyword) => keyword.section === section);
}
