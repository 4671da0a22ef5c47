// The deadlocks of a driver that polls, in words for a C programmer.
import { hex, hexWord } from '../../../hardware/notation';
import { lockOwner, Offset } from '../../../hardware/registers';
import type { Word } from '../../../hardware/word';
import type { Controller } from '../../../simulator/spi/controller';
import { RDR_FULL, TDR_FULL } from '../../../simulator/spi/controllerState';
import { cureForFullTdr, cureForMissedMatch, explainStall, missedMatch } from '../../explain/stall';
import type { RunView } from '../../observer';

/**
 * What a driver polls: `status` while the sequencer is stalled, is in a `bne_rdr` loop or is idle;
 * a device's own status; a lock; or a word of the CFAM.
 */
export type PollKind = 'stalled' | 'loop' | 'idle' | 'device' | 'lock' | 'cfam';

export interface DeadlockExplanation {
  readonly message: string;
  /** The registers whose latest writes may be the cause. */
  readonly dependsOn: readonly number[];
}

export function explainDeadlock(kind: PollKind, run: RunView, answer: Word): DeadlockExplanation {
  const { engine } = run.state;
  const controller = run.system.controller(engine);
  const polls = `Deadlock: the driver keeps polling \`status\` of engine ${engine}, but`;
  const at = `the sequencer, at opcode ${controller.state.index},`;
  const setUp = [Offset.seq, Offset.counter];
  switch (kind) {
    case 'stalled': {
      const { reason, cure } = explainStall(controller, 'registers')!;
      return { message: `${polls} ${at} ${reason}. ${cure}`, dependsOn: setUp };
    }
    case 'loop':
      return {
        message: `${polls} the sequencer's loop never ends: ${missedMatch(controller)}. ${cureForMissedMatch('registers')}`,
        dependsOn: [Offset.seq, Offset.mm],
      };
    case 'idle':
      return {
        message: `${polls} the sequencer is idle, so it stays ${hexWord(answer)}. ${cureWhenIdle(controller)}`,
        dependsOn: setUp,
      };
    case 'device':
      return {
        message:
          `Deadlock: the driver keeps asking the device on engine ${engine} for its status, but the device is not busy, so the answer stays ${hex(answer.lo >>> 0, 2)}. ` +
          'In that byte, 0x01 means busy, and 0x02 means that WREN (0x06) has enabled a write. Check the bit that the loop tests.',
        dependsOn: [Offset.seq],
      };
    case 'lock':
      return {
        message: `Deadlock: the driver keeps reading \`config\` of engine ${engine}, but master ${lockOwner(answer)} holds the lock and never releases it. Give up after a time, or break the lock: write the value back with its top bit clear.`,
        dependsOn: [],
      };
    case 'cfam':
      return {
        message: `Deadlock: the driver keeps reading one CFAM word, which stays ${hex(answer.lo >>> 0, 8)}. Check the address, and the write that should have started the work.`,
        dependsOn: [],
      };
  }
}

function cureWhenIdle(controller: Controller): string {
  const { flags } = controller.state;
  if (flags & TDR_FULL) return `A word is left in TDR. ${cureForFullTdr(controller, 'registers')}`;
  if (flags & RDR_FULL)
    return 'A word is waiting in RDR: read `rdr`, or check the bit that the loop tests.';
  return 'If the loop waits for a word in RDR, check that `tdr` has been written to start the sequence, and that the sequence receives that many words.';
}
