// What goes wrong when several masters share a controller: its lock, and mapped reads.
import { Master } from '../../hardware/board';
import { MAPPED_READ, MAPPED_WINDOWS, windowAt, WINDOW_BYTES } from '../../hardware/mapping';
import { hex, hexWord, listed } from '../../hardware/notation';
import { registerNameAt } from '../../hardware/registers';
import type { Target } from '../../hardware/targets';
import type { MappingFailure, Notice } from '../../simulator/notices';

const MASTER_NAMES: Readonly<Record<number, string>> = {
  [Master.hostboot]: 'Hostboot',
  [Master.sbe]: 'the SBE',
};

export function describeMaster(id: number): string {
  const name = MASTER_NAMES[id];
  return name ? `master ${id} (${name})` : `master ${id}`;
}

export function explainLocked(notice: Extract<Notice, { code: 'locked' }>): string {
  const { engine, offset, master, owner } = notice;
  return (
    `Engine ${engine} is locked by ${describeMaster(owner)}, so this write of \`${registerNameAt(offset)}\` by ` +
    `${describeMaster(master)} fails with a bus error. Wait until bit 0 of \`config\` is clear, and then set it to take the lock.`
  );
}

const MAPPING_FAILURES: Readonly<Record<MappingFailure, string>> = {
  seq: `its \`seq\` is not ${hexWord(MAPPED_READ.seq)}. Restore \`seq\` after each transaction`,
  counter: 'its `counter` is not 0. Restore `counter` after each transaction',
  ecc: 'its ECC mode is off. Restore `clock` after each transaction',
  'port-mux': 'the port mux gives it to FSI. Give the port back to the processor first',
  locked: 'another master holds its lock. Release the lock first',
  busy: 'it is in the middle of a transaction, or has a word left in TDR or RDR. Finish that first',
};

export function explainMappedRead(
  notice: Extract<Notice, { code: 'mapped-read' }>,
  target: Target,
): string {
  const start = `The mapped read of ${hex(notice.address, 8)}`;
  if (!target.shared) {
    return `${start} gets no answer. The target \`${target.name}\` has no mapped reads: use \`p10\`.`;
  }
  if (notice.cause !== 'no-engine') {
    return `${start} fails on engine ${notice.engine}, since ${MAPPING_FAILURES[notice.cause]}.`;
  }
  const window = windowAt(notice.address);
  if (!window) {
    const ranges = MAPPED_WINDOWS.map(
      ({ name, base }) => `the ${name} is at ${hex(base)} to ${hex(base + WINDOW_BYTES - 1)}`,
    );
    return `${start} reaches no SEEPROM: ${listed(ranges, 'and')}.`;
  }
  const engines = listed(window.engines.map(String));
  return notice.mapped.length > 1
    ? `${start} is answered by two engines at once. Set bit 31 of \`clock\` on only one of engine ${engines}.`
    : `${start} gets no answer, since no engine has mapped reads on. Set bit 31 of \`clock\` on engine ${engines}.`;
}
