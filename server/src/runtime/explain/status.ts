// What `status` says, in one plain sentence.
import { listed } from '../../hardware/notation';
import { opcodesOf, operandOf, Operation, operationOf } from '../../hardware/opcodes';
import { SequencerState, ShifterState, STATUS, type Field } from '../../hardware/registers';
import { ALL_ONES, fieldOf, sameWord, type Word } from '../../hardware/word';
import { isIdleState, showsIdle } from '../../simulator/spi/controllerState';

const HARMLESS: readonly Field[] = [
  STATUS.rdrFull,
  STATUS.tdrFull,
  STATUS.tdrUnderrun,
  STATUS.eccCorrected,
  STATUS.portMuxIndicator,
  STATUS.writeRetried,
];

/** The flags that mean that something went wrong. */
export const ERROR_FLAGS: readonly Field[] = Object.values(STATUS).filter(
  (field) => ![...HARMLESS, STATUS.sequencer, STATUS.shifter, STATUS.index].includes(field),
);

const CAUSES = new Map<Field, string>([
  [
    STATUS.eccUncorrectable,
    'two or more bad bits, erased memory, or a receive that is not 9 bytes',
  ],
  [STATUS.portMuxError, 'a transfer came from the side that the port mux does not select'],
  [STATUS.selectError, '`select` named more than one line'],
  [STATUS.sequencerError, 'a shift with no `select`, an N2 with no N1, or a branch past index 7'],
]);

/** The error flags that are set, each with its likely cause. */
export function describeErrorFlags(flags: readonly Field[]): string {
  const named = flags.map((field) => {
    const cause = CAUSES.get(field) ?? field.note;
    return cause ? `${field.name} (${cause})` : field.name;
  });
  return listed(named, 'and');
}

export function describeStatus(status: Word): string {
  if (sameWord(status, ALL_ONES)) {
    return 'Every bit is set, so the read itself probably failed: check the address and the route.';
  }
  const isSet = (field: Field): boolean => fieldOf(status, field) !== 0;
  const errors = ERROR_FLAGS.filter(isSet);
  const clauses = [
    `The sequencer ${activityOf(status).doing}`,
    errors.length > 0 && `it reports ${describeErrorFlags(errors)}`,
    isSet(STATUS.eccCorrected) && 'ECC has corrected one bad bit',
    isSet(STATUS.writeRetried) && 'a write was refused as busy and had to be retried',
    isSet(STATUS.tdrUnderrun) && 'TDR underrun is set, which is harmless',
  ];
  return `${clauses.filter(Boolean).join('; ')}.`;
}

export interface Activity {
  /** It follows "The sequencer". */
  readonly doing: string;
  /** For a driver that keeps polling and sees no change. */
  readonly cure: string;
}

const READ_RDR = 'Read `rdr` before waiting for anything else.';
const RESET = 'Reset the controller through `clock`.';
const CHECK_CLOCK = 'A shift takes microseconds, so check `clock` and the port mux, and reset.';

/** With the sequence, it can tell more. */
export function activityOf(status: Word, seq?: Word): Activity {
  const isSet = (field: Field): boolean => fieldOf(status, field) !== 0;
  const state = fieldOf(status, STATUS.sequencer);
  const at = `at index ${fieldOf(status, STATUS.index)}`;
  if (isIdleState(state)) return idleActivity(isSet(STATUS.rdrFull), isSet(STATUS.tdrFull));
  if (!Object.values<number>(SequencerState).includes(state)) {
    return { doing: `is in no known state, ${at}`, cure: RESET };
  }
  const shifter = fieldOf(status, STATUS.shifter);
  const hasFailed = [STATUS.sequencerError, STATUS.selectError, STATUS.sequencerParity].some(isSet);
  if (hasFailed && shifter !== ShifterState.wait) return { doing: `has halted ${at}`, cure: RESET };
  const owesPace =
    shifter === ShifterState.n2 &&
    isSet(STATUS.tdrUnderrun) &&
    !isSet(STATUS.tdrFull) &&
    !isSet(STATUS.rdrFull);
  if (seq && !owesPace && isInMatchLoop(status, seq)) {
    return {
      doing: `stands in the \`bne_rdr\` loop ${at}: the device has not answered`,
      cure: 'Check that the device is there, the command that it was sent, and the match value in `mm`.',
    };
  }
  if (owesPace) {
    return {
      doing: `is in an N2 shift ${at}, probably waiting for the dummy TDR write (\`pace\`)`,
      cure: 'With N2 reload set in `counter`, write a dummy word to `tdr` after the command.',
    };
  }
  if (shifter === ShifterState.wait) {
    if (isSet(STATUS.rdrFull))
      return { doing: `waits ${at} for the host to read RDR`, cure: READ_RDR };
    if (isSet(STATUS.tdrFull)) {
      return {
        doing: `waits ${at}, probably in a \`bne_rdr\` with nothing received`,
        cure: 'Put a receive before `bne_rdr`.',
      };
    }
    return {
      doing: `waits ${at} for the host to write TDR`,
      cure: 'Each shift that transmits takes a word of its own: write `tdr`, or shorten the sequence.',
    };
  }
  if (shifter !== ShifterState.n2) return { doing: `is running, ${at}`, cure: CHECK_CLOCK };
  return isSet(STATUS.rdrFull)
    ? { doing: `is in an N2 shift ${at}, with a word in RDR for the host to read`, cure: READ_RDR }
    : { doing: `is in an N2 shift ${at}, with nothing received`, cure: CHECK_CLOCK };
}

function idleActivity(isRdrFull: boolean, isTdrFull: boolean): Activity {
  const left = [
    isRdrFull && 'a word in RDR for the host to read',
    isTdrFull && 'a word in TDR that was never sent',
  ].filter((word) => word !== false);
  const doing = left.length > 0 ? `is idle, with ${listed(left, 'and')}` : 'is idle';
  const cure = isTdrFull
    ? 'Only a shift that transmits empties TDR: write fewer words, or transmit more in `seq`.'
    : isRdrFull
      ? READ_RDR
      : 'If the driver waits for data, check that `seq` and `counter` receive every byte that it reads.';
  return { doing, cure: `It waits for nothing, and will not move by itself. ${cure}` };
}

/** Whether the sequencer stands between a `bne_rdr` and the opcode that it branches back to. */
export function isInMatchLoop(status: Word, seq: Word): boolean {
  const index = fieldOf(status, STATUS.index);
  return (
    !showsIdle(status) &&
    opcodesOf(seq).some(
      (byte, slot) =>
        operationOf(byte) === Operation.bneRdr && operandOf(byte) <= index && index <= slot,
    )
  );
}
