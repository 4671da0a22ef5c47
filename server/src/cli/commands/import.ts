import { importLog } from '../../formats/import';
import type { TargetName } from '../../hardware/targets';
import { DiskFiles } from '../../node/diskFiles';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { firstOfEachCode, printTotals } from '../logFindings';
import { withLog, type LogFlags } from '../logInput';
import { runOptionsOf, type SimulatorFlags } from '../programs';
import { progress } from '../progress';
import { asUsage } from '../starting';
import { Status } from '../status';
import { printJson, stderr, stdout } from '../terminal';

interface Flags extends LogFlags, SimulatorFlags {
  readonly target?: TargetName;
  readonly exact?: boolean;
}

/** Findings do not change the exit status, since the program is written in any case. */
export function importCommand(file: string, flags: Flags): Promise<number> {
  const { target, exact, json } = flags;
  const { image, imageEngine } = runOptionsOf(flags);
  return withLog(file, flags, (log) => {
    const progressed = progress.fractionOf('Importing');
    const options = { files: new DiskFiles(), target, exact, image, imageEngine, progressed };
    const { source, diagnostics, totals } = asUsage(() => importLog(log, options));
    if (json) {
      printJson({ source, diagnostics: diagnostics.map(jsonDiagnostic) });
    } else {
      stdout.write(source);
      for (const found of firstOfEachCode(diagnostics)) printDiagnostic(stderr, found);
    }
    printTotals(totals, json);
    return Status.fine;
  });
}
