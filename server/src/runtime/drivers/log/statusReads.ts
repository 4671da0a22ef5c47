// What a logged `status` says: its error bits, whether the model agrees, and where a log ends.
import { scomAddress } from '../../../hardware/board';
import { hex, hexWord, listed } from '../../../hardware/notation';
import { Offset, ShifterState, STATUS, type Field } from '../../../hardware/registers';
import { ALL_ONES, fieldOf, sameWord, type Word } from '../../../hardware/word';
import type { DiagnosticCode } from '../../../language/codes';
import { RDR_FULL, showsIdle, TDR_FULL } from '../../../simulator/spi/controllerState';
import { whereOnChip } from '../../explain/ecc';
import {
  activityOf,
  describeErrorFlags,
  describeStatus,
  ERROR_FLAGS,
  isInMatchLoop,
} from '../../explain/status';
import type { ReplayContext } from './context';
import { pollingFrom } from './lookahead';
import { isKnown } from './state';

/** This many equal reads of `status` mean that nothing is going to change. */
const HANGING_POLLS = 16;

const FLAG_BYTE = 0xff << 24;
const REPORTED_FLAGS: readonly Field[] = [...ERROR_FLAGS, STATUS.eccCorrected];

/** Each other error flag is a `status-error`. */
const CODES = new Map<Field, readonly [DiagnosticCode, cure: string]>([
  [
    STATUS.eccUncorrectable,
    ['ecc-uncorrectable', 'The data is wrong, and the driver must not use it.'],
  ],
  [
    STATUS.eccCorrected,
    [
      'ecc-corrected',
      'The data is right, but the chip still holds the bad bit. Write the word again.',
    ],
  ],
  [
    STATUS.portMuxError,
    ['port-mux', 'Switch the port mux (CFAM address 0x2860) before the transfer.'],
  ],
  [STATUS.tdrOverrun, ['tdr-overrun', 'Wait until TDR is empty before writing it.']],
  [STATUS.rdrUnderrun, ['rdr-underrun', 'Wait until RDR is full before reading it.']],
  [STATUS.sequencerError, ['sequencer-error', 'Correct the sequence, and reset the controller.']],
  [STATUS.selectError, ['sequencer-error', 'Correct the sequence, and reset the controller.']],
]);

export class StatusReads {
  constructor(private readonly context: ReplayContext) {}

  /** Afterwards the model has the log's error flags, and all its status if the two differed. */
  take(engine: number, logged: Word): void {
    const { context } = this;
    const knowledge = context.state.engines[engine]!;
    if (sameWord(logged, ALL_ONES)) {
      if (!sameWord(knowledge.status, logged))
        context.report('access-failed', describeStatus(logged));
      knowledge.status = logged;
      return;
    }
    const own = context.system.controller(engine).peek(Offset.status);
    if (
      logged.lo !== 0 ||
      logged.hi & FLAG_BYTE & ~(RDR_FULL | TDR_FULL | STATUS.tdrUnderrun.mask)
    ) {
      this.reportFlags(engine, logged, own);
    }
    knowledge.status = logged;
    if (
      knowledge.following !== 'yes' ||
      (!sameWord(logged, own) && this.differs(engine, logged, own))
    ) {
      this.adopt(engine, logged);
    }
  }

  /** Call it after the engine's last access. */
  conclude(engine: number): void {
    const { survey, state, report } = this.context;
    const { finalPolls, lastStatus } = survey.engines[engine]!;
    const { status } = state.engines[engine]!;
    const { doing, cure } = activityOf(status, this.sequenceOf(engine));
    const hasStatus = lastStatus >= 0 && !sameWord(status, ALL_ONES);
    if (finalPolls.count >= HANGING_POLLS && hasStatus) {
      report(
        'deadlock',
        `The log ends in ${finalPolls.count} equal reads of \`status\` on engine ${engine}, whose sequencer ${doing}. ${cure}`,
        { line: finalPolls.firstLine, message: 'The polling starts here.' },
      );
    } else if (survey.isDump && hasStatus) {
      const errors = ERROR_FLAGS.filter((flag) => fieldOf(status, flag) !== 0).map(
        ({ name }) => name,
      );
      const also = errors.length > 0 ? ` It reports ${listed(errors, 'and')}.` : '';
      report('register-dump', `In this register dump, engine ${engine} ${doing}.${also}`);
    } else if (survey.isDump && lastStatus < 0) {
      const address = hex(scomAddress(engine, Offset.status));
      report(
        'register-dump',
        `This register dump lacks \`status\` of engine ${engine}, so it does not show where the sequencer stands. Read ${address} too.`,
      );
    }
  }

  private sequenceOf(engine: number): Word | undefined {
    const { state, system } = this.context;
    const isGiven = isKnown(state.engines[engine]!, Offset.seq);
    return isGiven ? system.controller(engine).peek(Offset.seq) : undefined;
  }

  /** Reports each flag when it first appears, unless the model has set and reported it too. */
  private reportFlags(engine: number, logged: Word, own: Word): void {
    const { state, system, report } = this.context;
    const { status: before, rdrAddress } = state.engines[engine]!;
    for (const flag of REPORTED_FLAGS) {
      const isNew = fieldOf(logged, flag) && (!fieldOf(before, flag) || sameWord(before, ALL_ONES));
      if (!isNew) continue;
      const kind = flag === system.target.sequencerErrorFlag ? STATUS.sequencerError : flag;
      const [code, cure] = CODES.get(kind) ?? ['status-error', 'The transfer cannot be trusted.'];
      if (code !== 'status-error' && fieldOf(own, flag)) continue;
      // This bit sums up the others, and Linux's driver does not count it as an error of its own.
      if (
        flag === STATUS.anyParity &&
        logged.lo & ~flag.mask & ~STATUS.writeRetried.mask & ~STATUS.portMuxIndicator.mask
      )
        continue;
      const isEcc = flag === STATUS.eccCorrected || flag === STATUS.eccUncorrectable;
      const where =
        isEcc && rdrAddress !== undefined ? `, for the word${whereOnChip(rdrAddress)}` : '';
      report(
        code,
        `The log's \`status\` of engine ${engine} shows ${describeErrorFlags([kind])}${where}. ${cure}`,
      );
    }
    const controller = system.controller(engine).state;
    controller.errors |= logged.lo;
    controller.flags |= logged.hi & FLAG_BYTE & ~(RDR_FULL | TDR_FULL);
  }

  /** A chip takes time, so its `status` may lag behind the model's. Only a lasting difference counts. */
  private differs(engine: number, logged: Word, own: Word): boolean {
    const { context } = this;
    const knowledge = context.state.engines[engine]!;
    if (context.state.at < knowledge.comparedUpTo) return false;
    const differences = differencesOf(logged, own);
    if (differences.length === 0) return false;
    const { count, lastIndex, nextOffset } = pollingFrom(context, engine, logged);
    knowledge.comparedUpTo = lastIndex + 1;
    if (nextOffset === Offset.status || (count < HANGING_POLLS && !isAtRest(logged))) return false;
    // The flags agree, and the host goes on with the very word that the model waits for.
    const { stall } = context.system.controller(engine).state;
    const goesOn = stall === 'needs-tdr' && nextOffset === Offset.tdr;
    if (goesOn && showsIdle(logged) && differences.length === 1) return false;
    const seq = this.sequenceOf(engine);
    // The model cannot know how long a device keeps a `bne_rdr` loop waiting.
    if (seq && isInMatchLoop(logged, seq)) return true;
    context.report(
      'log-differs',
      `The log's \`status\` of engine ${engine} is ${hexWord(logged)}, but the model gives ${hexWord(own)}: in the log ${listed(differences, 'and')}. ` +
        'Lines may be missing, another master may have used the controller, or the chip differs from the model here.',
    );
    return true;
  }

  private adopt(engine: number, logged: Word): void {
    const { state, system } = this.context;
    const knowledge = state.engines[engine]!;
    const controller = system.controller(engine);
    system.capturing(() => controller.sequencer.reset());
    Object.assign(controller.state, {
      flags: logged.hi & FLAG_BYTE,
      errors: logged.lo,
      sequencer: fieldOf(logged, STATUS.sequencer),
      shifter: fieldOf(logged, STATUS.shifter),
      index: fieldOf(logged, STATUS.index),
    });
    knowledge.isRdrComparable = false;
    // A word in RDR is the last of a transaction that the model has not run.
    knowledge.following = !showsIdle(logged) ? 'busy' : logged.hi & RDR_FULL ? 'unknown' : 'yes';
  }
}

/** Whether the sequencer will stay so until the host acts. With TDR full it may be about to start. */
function isAtRest(status: Word): boolean {
  const isWaiting = fieldOf(status, STATUS.shifter) === ShifterState.wait;
  return (showsIdle(status) || isWaiting) && !(status.hi & TDR_FULL);
}

/** The flags of the log that the model does not give. The index and the shifter's state are left out. */
function differencesOf(logged: Word, own: Word): string[] {
  const differences: string[] = [];
  if (showsIdle(logged) !== showsIdle(own)) {
    differences.push(`the sequencer is ${showsIdle(logged) ? 'idle' : 'not idle'}`);
  }
  for (const [name, mask] of [
    ['RDR', RDR_FULL],
    ['TDR', TDR_FULL],
  ] as const) {
    if ((logged.hi ^ own.hi) & mask)
      differences.push(`${name} is ${logged.hi & mask ? 'full' : 'empty'}`);
  }
  for (const flag of REPORTED_FLAGS) {
    if (fieldOf(own, flag) && !fieldOf(logged, flag)) differences.push(`"${flag.name}" is clear`);
  }
  return differences;
}
