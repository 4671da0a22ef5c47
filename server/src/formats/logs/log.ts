// A log's register accesses and delays, as `import` takes them.
import { registerAt, type RouteName } from '../../hardware/board';
import type { Word } from '../../hardware/word';
import { FormatError } from '../formatError';
import { readLog } from '.';
import { sourceOfText } from './logText';

export type LoggedRead = { kind: 'read'; engine: number; offset: number; value?: Word };
export type LoggedWrite = Omit<LoggedRead, 'kind'> & { kind: 'write'; value: Word; mask?: Word };
export type LogEntry = LoggedRead | LoggedWrite | { readonly kind: 'delay'; readonly ns: number };

export function accessesIn(text: string): {
  title: string;
  via: RouteName;
  isFromQemu: boolean;
  entries: LogEntry[];
} {
  const log = readLog(sourceOfText('', text));
  if (log.entries.length > 1_000_000) {
    throw new FormatError('The log has more than 1000000 accesses. Import a part of it.');
  }
  let via: RouteName = 'scom';
  const entries = [...log.entries].flatMap((entry): LogEntry[] => {
    if ('message' in entry) throw new FormatError(entry.message, entry.line);
    if (entry.kind === 'delay') return [entry];
    if (entry.route === 'cfam') return [];
    via = entry.route;
    return [{ ...entry, ...registerAt(entry.address)! } as LogEntry];
  });
  return { ...log, via, entries };
}
