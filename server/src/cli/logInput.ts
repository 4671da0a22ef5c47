// The log that `replay` and `import` are given.
import path from 'node:path';
import { FormatError } from '../formats/formatError';
import { readLog } from '../formats/logs';
import { openLog, spoolLog } from '../node/logFile';
import type { RegisterLog } from '../runtime/drivers/log/registerLog';
import { standardInput } from './input';
import { progress } from './progress';
import { UsageError } from './status';
import { shownPath } from './terminal';

export interface LogFlags {
  readonly processor?: number;
}

/** `-` is standard input. A `FormatError` from reading the log, or from `use`, is given its name. */
export async function withLog<T>(
  file: string,
  { processor }: LogFlags,
  use: (log: RegisterLog) => T | Promise<T>,
): Promise<T> {
  const source =
    file === '-' ? await spoolLog('log', standardInput()) : openLog(path.resolve(file));
  try {
    return await use(
      readLog(source, { processor, progressed: progress.fractionOf('Reading the log') }),
    );
  } catch (error) {
    throw error instanceof FormatError ? new UsageError(error.in(shownPath(source.path))) : error;
  }
}
