// The launch attribute `log`: a register log takes the place of the program.
import { FormatError } from '../../formats/formatError';
import { readLog, SeveralProcessors } from '../../formats/logs';
import { sourceOfText } from '../../formats/logs/logText';
import { openLog } from '../../node/logFile';
import { replayOptions, targetOfLog } from '../../runtime/drivers/log/replay';
import { absolutePath } from '../../node/paths';
import { RequestError, text, wholeNumber } from '../requestError';
import type { OutsideLauncher } from './launcher';

export const LOG_LAUNCHER: OutsideLauncher = {
  attribute: 'log',
  start(given) {
    if (given.board) throw new RequestError('A log runs on the standard board. Remove "board".');
    const number = (name: string): number | undefined =>
      (given[name] ?? undefined) === undefined ? undefined : wholeNumber(given[name], name, 0);
    const [processor, imageEngine] = [number('processor'), number('imageEngine')];
    const path = absolutePath(
      text(given.log, 'log'),
      given.cwd ? text(given.cwd, 'cwd') : undefined,
    );
    // The editor sends the text of a log that has not been saved.
    const source =
      typeof given.logText === 'string' ? sourceOfText(path, given.logText) : openLog(path);
    try {
      const log = readLog(source, { processor });
      return {
        options: replayOptions(log, { hasImage: Boolean(given.image), imageEngine }),
        overrides: { target: targetOfLog(log) },
        dispose: () => source.close?.(),
      };
    } catch (error) {
      source.close?.();
      if (!(error instanceof FormatError)) throw error;
      const message = error.in(path);
      throw new RequestError(
        error instanceof SeveralProcessors
          ? message.replace('--processor', '"processor":')
          : message,
      );
    }
  },
};
