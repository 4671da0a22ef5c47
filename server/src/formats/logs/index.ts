import { FormatError } from '../formatError';
import { numberedLines } from '../text';
import { LINUX_LOG } from './linuxLog';
import type { LogEntry, LogFormat } from './log';
import { PDBG_LOG } from './pdbgLog';
import { QEMU_TRACE } from './qemuTrace';
import { QTEST_LOG } from './qtestLog';

/** QEMU can write the first two into one file. The qtest lines win, since they name the engine. */
const FORMATS = [QTEST_LOG, QEMU_TRACE, LINUX_LOG, PDBG_LOG];

/** QEMU's trace of a read of the whole chip is 135 MiB, and has a quarter of these accesses. */
export const LOG_LIMITS = { bytes: 256 << 20, accesses: 1_000_000, sequences: 10_000 } as const;

export interface RegisterLog {
  readonly format: LogFormat;
  readonly entries: readonly LogEntry[];
}

// eslint-disable-next-line no-control-regex -- A terminal's colours start with Escape.
const COLOURS = /\x1b\[[\d;]{0,20}[mK]/g;

/** The kind of log is told by content. */
export function readLog(text: string): RegisterLog {
  const plain = text.replace(COLOURS, '');
  for (const format of FORMATS) {
    const entries: LogEntry[] = [];
    for (const entry of format.read(numberedLines(plain))) {
      if (entries.push(entry) <= LOG_LIMITS.accesses) continue;
      throw new FormatError(
        `The log has more than ${LOG_LIMITS.accesses} accesses. Import a part of it.`,
      );
    }
    if (entries.some((entry) => entry.kind !== 'delay')) return { format, entries };
  }
  const expected = FORMATS.map(({ title, example }) => `\n  ${example} (${title})`);
  throw new FormatError(
    `No line is an access to an SPI controller's registers. Expected lines like one of these:${expected.join('')}`,
  );
}
