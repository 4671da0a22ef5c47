// The model runs ahead of the log: it shifts a word in before the log shows the host reading it.
// So what a device answered is found by looking forward. Each search stops at a nearby access.
import { Offset, STATUS } from '../../../hardware/registers';
import { SEEPROM_COMMANDS, StatusBit } from '../../../hardware/seeprom';
import { byteOf, sameWord, type Word } from '../../../hardware/word';
import type { ReplayContext } from './context';
import { offsetOf, type AccessEntry } from './registerLog';

const ECC_FLAGS = STATUS.eccCorrected.mask | STATUS.eccUncorrectable.mask;

/** Gives the engine's later accesses to `visit`, until that returns false. */
function scan(
  { log: { entries }, state }: ReplayContext,
  engine: number,
  visit: (access: AccessEntry, offset: number, index: number) => boolean,
): void {
  for (let at = state.at; (at = entries.nextOn(engine, at + 1)) < entries.length;) {
    const access = entries.at(at) as AccessEntry;
    if (!visit(access, offsetOf(access), at)) return;
  }
}

export interface LoggedWord {
  readonly value: Word;
  /** `status` shows an ECC flag with it, so the chip may hold something else. */
  readonly isFlagged: boolean;
}

/** The word that is arriving in RDR. `isOverwritable`: the next TDR write will shift in another. */
export function arrivingWord(
  context: ReplayContext,
  engine: number,
  isOverwritable: boolean,
): LoggedWord | undefined {
  let found: LoggedWord | undefined;
  let flags = context.state.engines[engine]!.status.lo;
  scan(context, engine, ({ kind, value }, offset) => {
    if (kind === 'write')
      return offset !== Offset.status && !(offset === Offset.tdr && isOverwritable);
    if (offset === Offset.status && value) flags = value.lo;
    if (offset === Offset.rdr && value) found = { value, isFlagged: (flags & ECC_FLAGS) !== 0 };
    return offset !== Offset.rdr;
  });
  return found;
}

/** The engine's next access, if it is a read of `status`. */
export function nextStatus(context: ReplayContext, engine: number): Word | undefined {
  let found: Word | undefined;
  scan(context, engine, ({ kind, value }, offset) => {
    if (kind === 'read' && offset === Offset.status) found = value;
    return false;
  });
  return found;
}

export interface Polling {
  /** The current read included. */
  readonly count: number;
  readonly lastIndex: number;
  /** The offset of the register that the host turns to next. `status` means that it saw a change. */
  readonly nextOffset: number | undefined;
}

/** The reads of `status` that repeat the current one. */
export function pollingFrom(context: ReplayContext, engine: number, status: Word): Polling {
  let [count, lastIndex] = [1, context.state.at];
  let nextOffset: number | undefined;
  scan(context, engine, ({ kind, value }, offset, index) => {
    const isPoll = kind === 'read' && offset === Offset.status;
    if (isPoll && value && sameWord(value, status)) {
      [count, lastIndex] = [count + 1, index];
      return true;
    }
    if (isPoll || offset !== Offset.status) nextOffset = offset;
    return false;
  });
  return { count, lastIndex, nextOffset };
}

/** Whether the next word that the host receives is a SEEPROM's answer that it is busy writing. */
export function nextPollShowsBusy(context: ReplayContext, engine: number): boolean {
  let [isPoll, isBusy] = [false, false];
  scan(context, engine, ({ kind, value }, offset) => {
    if (kind === 'write' && offset === Offset.tdr) {
      // A paced poll has a dummy word of zeros after its command.
      if (value!.hi !== 0) isPoll = byteOf(value!, 0) === SEEPROM_COMMANDS.RDSR.byte;
    }
    if (kind === 'write' || offset !== Offset.rdr) return true;
    isBusy = isPoll && value !== undefined && (byteOf(value, 7) & StatusBit.busy) !== 0;
    return false;
  });
  return isBusy;
}
