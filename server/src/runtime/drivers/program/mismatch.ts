// The chip does not know how many bytes of a word the host means. `send` and `recv` do, so their
// lengths are compared with those of the shifts.
import { counted } from '../../../hardware/notation';
import { WORD_BYTES } from '../../../hardware/word';
import { isOneWordBehind } from '../../checks/staleData';
import type { Host } from '../../host';
import type { Origin } from '../../origin';

export interface SendNotes {
  /** The bytes that `send` put into the word in TDR. It is 0 for any other word, and once checked. */
  sent: number;
  /** That `send`, if the program has moved on while the word is still in use. */
  sender: Origin | undefined;
}

/** Compares what `send` put into the word in TDR with what has gone out, once that is certain. */
export function checkSend(
  host: Host,
  engine: number,
  notes: SendNotes,
  moment: 'halted' | 'replaced',
): void {
  const { tdrBytesTaken: taken, stall } = host.system.controller(engine).state;
  const { sent, sender } = notes;
  // An N2 that waits for RDR may yet transmit from the same word.
  if (moment === 'halted' && stall === 'needs-empty-rdr' && taken <= sent) {
    notes.sender ??= host.origin;
    return;
  }
  notes.sent = 0;
  notes.sender = undefined;
  if (taken === sent || taken === 0) return;
  const effect =
    taken > sent
      ? `${counted(taken - sent, 'byte')} of zero padding will go out`
      : `the last ${counted(sent - taken, 'byte')} will be lost`;
  const message =
    `This puts ${counted(sent, 'byte')} into a TDR word, but the sequencer takes ${taken}, so ${effect}. ` +
    'Each `shift_n1` takes a word of its own: give each one `send`, of the same length.';
  host.report('send-mismatch', message, { by: sender });
}

export function reportSecondTransaction(host: Host, done: number, length: number): void {
  host.report(
    'send-mismatch',
    `The sequence finishes after ${done} of these ${length} bytes, so the rest start a second transaction, ` +
      'and the device takes them for a new command. Add a `shift_n1` for each 8 bytes.',
  );
}

export function reportRecvMismatch(host: Host, taken: number, delivered: number): void {
  if (isOneWordBehind(host, host.state.engine)) return;
  const effect =
    taken > delivered
      ? `the first ${taken - delivered} will be stale`
      : `the first ${delivered - taken} will be lost`;
  const cure =
    delivered > WORD_BYTES
      ? `RDR holds only ${WORD_BYTES}: shorten the shifts.`
      : `Use \`recv(${delivered})\` for this word, or change the shift.`;
  host.report(
    'recv-mismatch',
    `This takes ${counted(taken, 'byte')} from an RDR word, but the sequencer received ${delivered}, so ${effect}. ${cure}`,
  );
}
