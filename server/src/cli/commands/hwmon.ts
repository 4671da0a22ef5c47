import { POLL_INTERVAL_NS } from '../../bmc/occ/driver';
import { hwmonJson, hwmonLines, type HwmonFiles } from '../../bmc/occ/hwmon';
import type { Host } from '../../runtime/host';
import { bmcOf } from '../../runtime/libraries/bmcPort';
import { finish } from '../../simulator/steps';
import { jsonDiagnostic } from '../diagnostics';
import { setUpMachine } from '../machineSetup';
import type { SimulatorFlags } from '../programs';
import { exitStatusOf } from '../status';
import { printJson, stdout } from '../terminal';

export function hwmonCommand(file: string | undefined, flags: SimulatorFlags): number {
  const { host, output, diagnostics } = setUpMachine(file, flags);
  const files = host && freshFiles(host);
  if (flags.json) {
    printJson({
      hwmon: files ? hwmonJson(files) : null,
      output,
      diagnostics: diagnostics.map(jsonDiagnostic),
    });
  } else if (files) {
    for (const line of hwmonLines(files)) stdout.line(line);
  }
  return exitStatusOf(diagnostics, flags.strict);
}

/** It waits for the next poll, so that the files show all that `main` has changed. */
function freshFiles(host: Host): HwmonFiles {
  const { occ } = bmcOf(host);
  host.system.pass(POLL_INTERVAL_NS);
  finish(occ.refresh());
  return occ.files;
}
