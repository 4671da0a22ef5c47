import type { DiagnosticCode } from '../../language/codes';
import type { LogDriver } from '../../runtime/drivers/log/driver';
import { replayOptions, runReplay, targetOfLog } from '../../runtime/drivers/log/replay';
import { withLog, type LogFlags } from '../logInput';
import { readProgram } from '../programs';
import { progress } from '../progress';
import { reportedRun, type ReportFlags } from '../reportedRun';
import { stderr, stdout } from '../terminal';

interface Flags extends ReportFlags, LogFlags {
  readonly allow?: readonly DiagnosticCode[];
}

export function replayCommand(file: string, flags: Flags): Promise<number> {
  return withLog(file, flags, async (log) => {
    const board = readProgram(undefined, { ...flags, target: flags.target ?? targetOfLog(log) });
    const image = { hasImage: flags.image !== undefined, imageEngine: flags.engine };
    let unreported: string[] = [];
    const status = await reportedRun(board, flags, {
      options: { ...replayOptions(log, image), allow: flags.allow },
      inputs: [log.path],
      findingsTo: stdout,
      toEnd(run) {
        runReplay(run, progress.fractionOf('Replaying'));
        unreported = (run.machine.outsideDriver as LogDriver).unreported();
      },
      // The log of a failure is the one that people want the chip's bytes from.
      savesImage: () => true,
      hidesCost: !stderr.isTerminal,
    });
    for (const sentence of unreported) stderr.line(sentence);
    return status;
  });
}
