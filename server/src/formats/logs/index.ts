// Reads a register log of any kind. Each line is recognised by its content, so a log may mix kinds.
import { listed } from '../../hardware/notation';
import type { LogEntry, LogTiming, RegisterLog } from '../../runtime/drivers/log/registerLog';
import { archiveKindOf } from '../archives';
import { FormatError } from '../formatError';
import { Collector } from './collector';
import { HOSTBOOT_TRACE } from './hostbootTrace';
import { LINUX_LOG } from './linuxLog';
import type { LogFormat } from './logFormat';
import { LogText, sourceOfText, type LogSource } from './logText';
import { QEMU_TRACE, QEMU_TRACE_TITLE } from './qemuTrace';
import { QTEST_LOG, QTEST_TITLE } from './qtestLog';
import { SHELL_SESSION } from './shellSession';

/** Shell commands come last, since Hostboot's lines have their words too. */
const FORMATS = [LINUX_LOG, QTEST_LOG, QEMU_TRACE, HOSTBOOT_TRACE, SHELL_SESSION];

/** An entry takes 32 bytes of memory. A log with this many unreadable lines is something else. */
export const LOG_LIMITS = {
  bytes: 2 ** 32,
  entries: 20_000_000,
  unreadable: 1000,
  sequences: 10_000,
} as const;

export interface LogOptions {
  /** Which one to keep, of a log that has several. */
  readonly processor?: number;
  readonly progressed?: (fraction: number) => void;
}

/** A log has several processors, and none was chosen. */
export class SeveralProcessors extends FormatError {
  constructor(
    readonly processors: readonly number[],
    line: number | undefined,
  ) {
    const names = listed(
      processors.map((number) => `processor ${number}`),
      'and',
    );
    super(
      `The log has accesses to ${names}. Choose one, as in --processor ${processors[0]!}.`,
      line,
    );
  }
}

/** Throws a `FormatError` if the whole is of no use. A line that cannot be read is an entry. */
export function readLog(source: LogSource, options: LogOptions = {}): RegisterLog {
  const archive = archiveKindOf(source.read(0, 8));
  if (archive) throw new FormatError(`This is ${archive}. Unpack it first.`);
  const text = new LogText(source);
  let { collector, titles } = collect(text, FORMATS, options);
  const isFromQemu = titles.has(QEMU_TRACE_TITLE);
  // QEMU can write each access into one file in both forms. The qtest line names the engine.
  if (isFromQemu && titles.has(QTEST_TITLE)) {
    ({ collector, titles } = collect(
      text,
      FORMATS.filter((one) => one !== QEMU_TRACE),
      options,
    ));
  }
  checkProcessors(collector.processors, options.processor);
  checkHasAccesses(collector);
  return {
    path: source.path,
    title: listed([...titles], 'and'),
    isFromQemu,
    timing: timingOf(collector, titles),
    entries: collector.entries,
    otherUnits: collector.otherUnits,
    textOf: (line) => text.textOf(line),
  };
}

/** What a few pasted lines hold, for any processor and any unit. */
export function readEntries(text: string): LogEntry[] {
  const lines = new LogText(sourceOfText('', text));
  return [...collect(lines, FORMATS, { keepsAll: true }).collector.entries];
}

function collect(
  logText: LogText,
  formats: readonly LogFormat[],
  { processor, keepsAll, progressed }: LogOptions & { keepsAll?: boolean },
): { collector: Collector; titles: Set<string> } {
  const collector = new Collector(processor, keepsAll);
  const readers = formats.map((format) => format.reader(collector));
  const titles = new Set<string>();
  let unreadable = 0;
  logText.forEachLine((text, line) => {
    collector.text = text;
    collector.line = line;
    try {
      for (const read of readers) {
        const title = read(text);
        if (!title) continue;
        titles.add(title);
        break;
      }
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (++unreadable > LOG_LIMITS.unreadable) {
        throw new FormatError(
          `${error.message} Over ${LOG_LIMITS.unreadable} lines cannot be read.`,
          line,
        );
      }
      collector.fault('unreadable', error.message);
    }
    if (collector.entries.length > LOG_LIMITS.entries) {
      throw new FormatError(
        `The log has more than ${LOG_LIMITS.entries} accesses. Take a part of it.`,
      );
    }
  }, progressed);
  return { collector, titles };
}

function checkProcessors(found: ReadonlyMap<number, number>, chosen: number | undefined): void {
  const numbers = [...found.keys()].sort((a, b) => a - b);
  if (chosen === undefined && found.size > 1) {
    throw new SeveralProcessors(numbers, [...found.values()][1]);
  }
  if (chosen === undefined || found.size === 0 || found.has(chosen)) return;
  throw new FormatError(
    `The log has no access to processor ${chosen}, only to ${listed(numbers.map(String), 'and')}.`,
  );
}

function checkHasAccesses({ entries, otherUnits }: Collector): void {
  for (const { kind } of entries) if (kind !== 'delay') return;
  const expected = FORMATS.flatMap(({ examples }) =>
    Object.entries(examples).map(([title, example]) => `\n  ${example} (${title})`),
  );
  const others = otherUnits ? ' The log reaches only other units.' : '';
  throw new FormatError(
    `No line is an access to an SPI controller's registers.${others} Expected lines like one of these:${expected.join('')}`,
  );
}

/** The stamps of a qtest log are the host's time, which the machine under test does not see. */
function timingOf({ stamps: { resolutionNs } }: Collector, titles: ReadonlySet<string>): LogTiming {
  if (titles.has(QTEST_TITLE)) return { kind: 'exact' };
  return resolutionNs < Infinity ? { kind: 'stamps', resolutionNs } : { kind: 'none' };
}
