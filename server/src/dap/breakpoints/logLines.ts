// Breakpoints on the lines of a register log.
import { pathKey } from '../../node/paths';
import type { RegisterLog } from '../../runtime/drivers/log/registerLog';
import { RequestError } from '../requestError';
import type { OutsideLineSite } from './site';

/** The first line with an access, from this one on. Both count from 0. */
export function logLineSite(log: RegisterLog, path: string, line: number): OutsideLineSite {
  const file = pathKey(path);
  if (file !== pathKey(log.path)) throw new RequestError('This is not the log that is running.');
  for (const entry of log.entries) {
    if (entry.line > line) return { kind: 'outside-line', file, line: entry.line - 1 };
  }
  throw new RequestError('The log has no access on this line, or after it.');
}
