import { ExportCheck, Exporter } from '../../formats/export/exporter';
import { pdbgScript } from '../../formats/export/pdbgScript';
import { QTEST_SCRIPT } from '../../formats/export/qtestScript';
import { counted } from '../../hardware/notation';
import { LIMITS, mebibytes } from '../../language/limits';
import { firstError, type Program } from '../../language/program';
import type { HostAccess } from '../../runtime/observer';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { imageDiagnostics } from '../imageFlags';
import { readProgram, withoutHints } from '../programs';
import { progress } from '../progress';
import { startRun, type RunFlags } from '../starting';
import { Status, exitStatusOf, UsageError } from '../status';
import { printJson, stderr, stdout } from '../terminal';

const FORMATS = { pdbg: pdbgScript, qtest: () => QTEST_SCRIPT } as const;

/** What one access of each kind is called, and what several are. */
const ACCESS_NAMES: Readonly<Record<HostAccess['space'], readonly [string, string]>> = {
  register: ['register access', 'register accesses'],
  cfam: ['FSI access', 'FSI accesses'],
  scom: ['SCOM access', 'SCOM accesses'],
  mapped: ['mapped read', 'mapped reads'],
  message: ['exchange with the OCC', 'exchanges with the OCC'],
};

interface Flags extends RunFlags {
  readonly format: keyof typeof FORMATS;
}

/** It runs twice, since half a script from a run that fails could leave a real chip half written. */
export function exportCommand(file: string, flags: Flags): number {
  const program = readProgram(file, flags);
  const check = new ExportCheck();
  const trial = firstError(program) ? undefined : progress.follow(startRun(program, flags, check));
  if (check.obstacle) throw new UsageError(check.obstacle);
  const diagnostics = [...withoutHints(program), ...(trial?.diagnostics ?? [])];
  const all = [...imageDiagnostics(flags), ...diagnostics];
  const status = exitStatusOf(all, flags.strict);
  if (flags.json) {
    const exported = status === Status.fine ? wholeScript(program, flags) : { script: null };
    printJson({ ...exported, diagnostics: all.map(jsonDiagnostic) });
    return status;
  }
  for (const diagnostic of diagnostics) printDiagnostic(stderr, diagnostic);
  if (status === Status.fine) writeScript(program, flags, (text) => stdout.write(text));
  else stderr.line('Nothing is exported.');
  return status;
}

/** Returns how many accesses the format had no way to make. */
function writeScript(program: Program, flags: Flags, write: (text: string) => void): number {
  const format = FORMATS[flags.format](program.via);
  write(format.header(program.file.path));
  const exporter = new Exporter(format, write);
  progress.follow(startRun(program, flags, exporter), 'Exporting');
  exporter.finish();
  let total = 0;
  for (const [space, count] of exporter.leftOut) {
    const reason = space === 'cfam' ? 'cannot reach FSI' : 'has no command for this';
    const accesses = counted(count, ...ACCESS_NAMES[space]);
    stderr.line(`${flags.format} ${reason}, so the script leaves out ${accesses}.`);
    total += count;
  }
  return total;
}

function wholeScript(program: Program, flags: Flags): { script: string; leftOut: number } {
  let script = '';
  const leftOut = writeScript(program, flags, (text) => {
    if ((script += text).length <= LIMITS.outputCharacters) return;
    const limit = mebibytes(LIMITS.outputCharacters);
    throw new UsageError(`With --json, a script may have ${limit}. Leave --json out.`);
  });
  return { script, leftOut };
}
