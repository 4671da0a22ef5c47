// What must be known of a whole log before its first access is replayed.
import { ENGINE_COUNT, registerAt } from '../../../hardware/board';
import { operandOf, Operation, operationOf } from '../../../hardware/opcodes';
import { Offset } from '../../../hardware/registers';
import { byteOf, sameWord, type Word } from '../../../hardware/word';
import type { AccessEntry, RegisterLog } from './registerLog';

export interface EngineSurvey {
  /** By offset: the registers that the log reads before it writes them. */
  readonly initial: (Word | undefined)[];
  /** The select lines on which the log shows a device answering. */
  answering: number;
  /** The index of its last access, or -1. */
  last: number;
  /** The index of its last read of `status` that has an answer, or -1. */
  lastStatus: number;
  /** The equal reads of `status` that its accesses end in. */
  readonly finalPolls: { count: number; firstLine: number };
}

export interface LogSurvey {
  readonly engines: readonly EngineSurvey[];
  /** It has reads only. */
  readonly isDump: boolean;
  /** It is qtest commands with no answers, which are meant for a machine that has just started. */
  readonly isScript: boolean;
}

export function surveyOf({ entries, timing }: RegisterLog): LogSurvey {
  const surveyors = Array.from({ length: ENGINE_COUNT }, () => new EngineSurveyor());
  let [hasWrites, hasAnswers] = [false, false];
  for (let index = 0; index < entries.length; index++) {
    const entry = entries.at(index);
    // A line that failed or cannot be read may well be a write.
    hasWrites ||= entry.kind !== 'read' && entry.kind !== 'delay';
    if (!('route' in entry)) continue;
    hasAnswers ||= entry.kind === 'read' && entry.value !== undefined;
    const place = registerAt(entry.address);
    if (place) surveyors[place.engine]!.take(entry, place.offset, index);
  }
  const isScript = timing.kind === 'exact' && !hasAnswers;
  return {
    engines: surveyors.map(({ found }) => found),
    isDump: !hasWrites && hasAnswers,
    isScript,
  };
}

class EngineSurveyor {
  readonly found: EngineSurvey = {
    initial: [],
    answering: 0,
    last: -1,
    lastStatus: -1,
    finalPolls: { count: 0, firstLine: 0 },
  };
  /** By offset. */
  private readonly latest: (Word | undefined)[] = [];

  take({ kind, value, line }: AccessEntry, offset: number, index: number): void {
    const { found, latest } = this;
    const before = latest[offset];
    found.last = index;
    if (kind === 'read' && offset === Offset.status && value) {
      found.lastStatus = index;
      if (!before || !sameWord(before, value)) found.finalPolls.count = 0;
      if (found.finalPolls.count++ === 0) found.finalPolls.firstLine = line;
    } else {
      found.finalPolls.count = 0;
    }
    if (!value) return;
    latest[offset] = value;
    if (kind === 'read' && !before) found.initial[offset] = value;
    if (kind === 'read' && offset === Offset.rdr) this.noteAnswer(byteOf(value, 7));
  }

  /** A wire that nothing drives reads as all zeros or all ones. */
  private noteAnswer(byte: number): void {
    const seq = this.latest[Offset.seq];
    if (!seq || byte === 0x00 || byte === 0xff) return;
    const first = byteOf(seq, 0);
    if (operationOf(first) === Operation.select) this.found.answering |= operandOf(first);
  }
}
