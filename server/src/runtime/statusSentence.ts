// What `status` says, in one plain sentence.
import { listed } from '../hardware/notation';
import { SequencerState, ShifterState, STATUS, type Field } from '../hardware/registers';
import { ALL_ONES, fieldOf, sameWord, type Word } from '../hardware/word';
import { isIdleState } from '../simulator/spi/controllerState';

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

export function describeStatus(status: Word): string {
  if (sameWord(status, ALL_ONES)) {
    return 'Every bit is set, so the read itself probably failed: check the address and the route.';
  }
  const isSet = (field: Field): boolean => fieldOf(status, field) !== 0;
  const errors = ERROR_FLAGS.filter(isSet).map((field) => {
    const cause = CAUSES.get(field) ?? field.note;
    return cause ? `${field.name} (${cause})` : field.name;
  });
  const clauses = [
    `The sequencer ${activity(status, isSet)}`,
    errors.length > 0 && `it reports ${listed(errors, 'and')}`,
    isSet(STATUS.eccCorrected) && 'ECC has corrected one bad bit',
    isSet(STATUS.writeRetried) && 'a write was refused as busy and had to be retried',
    isSet(STATUS.tdrUnderrun) && 'TDR underrun is set, which is harmless',
  ];
  return `${clauses.filter(Boolean).join('; ')}.`;
}

function activity(status: Word, isSet: (field: Field) => boolean): string {
  const state = fieldOf(status, STATUS.sequencer);
  const shifter = fieldOf(status, STATUS.shifter);
  const at = `at index ${fieldOf(status, STATUS.index)}`;
  if (isIdleState(state)) {
    const left = [
      isSet(STATUS.rdrFull) && 'a word in RDR for the host to read',
      isSet(STATUS.tdrFull) && 'a word in TDR that was never sent',
    ].filter((word) => word !== false);
    return left.length > 0 ? `is idle, with ${listed(left, 'and')}` : 'is idle';
  }
  if (!Object.values<number>(SequencerState).includes(state)) return `is in no known state, ${at}`;
  if (shifter === ShifterState.wait) {
    if (!isSet(STATUS.rdrFull)) {
      return isSet(STATUS.tdrFull)
        ? `waits ${at}, probably in a \`bne_rdr\` with nothing received`
        : `waits ${at} for the host to write TDR`;
    }
    return `waits ${at} for the host to read RDR`;
  }
  if ([STATUS.sequencerError, STATUS.selectError, STATUS.sequencerParity].some(isSet)) {
    return `has halted ${at}`;
  }
  if (shifter !== ShifterState.n2) return `is running, ${at}`;
  if (isSet(STATUS.rdrFull))
    return `is in an N2 shift ${at}, with a word in RDR for the host to read`;
  if (isSet(STATUS.tdrUnderrun) && !isSet(STATUS.tdrFull)) {
    return `is in an N2 shift ${at}, probably waiting for the dummy TDR write (\`pace\`)`;
  }
  return `is in an N2 shift ${at}, with nothing received`;
}
