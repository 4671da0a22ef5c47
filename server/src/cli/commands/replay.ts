import type { DiagnosticCode } from '../../language/codes';
import type { LogDriver } from '../../runtime/drivers/log/driver';
import { replayOptions, runReplay, targetOfLog } from '../../runtime/drivers/log/replay';
import { firstOfEachCode, printTotals } from '../logFindings';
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
    let totals = new Map<string, number>();
    const status = await reportedRun(board, flags, {
      options: { ...replayOptions(log, image), allow: flags.allow },
      inputs: [log.path],
      findingsTo: stdout,
      printable: firstOfEachCode,
      toEnd(run) {
        runReplay(run, progress.fractionOf('Replaying'));
        totals = (run.machine.outsideDriver as LogDriver).totals;
      },
      // The image is saved even if the log has errors, since that is when it is most wanted.
      savesImage: () => true,
      hidesCost: !stderr.isTerminal,
    });
    printTotals(totals, flags.json);
    return status;
  });
}
