import { counted } from '../../hardware/notation';
import { DiagnosticSet, type Diagnostic } from '../../language/diagnostic';
import { Run, runsToCheck } from '../../runtime/run';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { imageDiagnostics } from '../imageFlags';
import { readProgram, runOptionsOf, type SimulatorFlags } from '../programs';
import { progress } from '../progress';
import { sourcePaths } from '../sourcePaths';
import { asUsage } from '../starting';
import { exitStatusOf } from '../status';
import { printJson, shownPath, stdout } from '../terminal';

export function checkCommand(args: readonly string[], flags: SimulatorFlags): number {
  const found = new DiagnosticSet();
  const add = (diagnostic: Diagnostic): unknown => found.add(diagnostic);
  const options = runOptionsOf(flags);
  let printed = 0;
  for (const program of sourcePaths(args).map((file) => readProgram(file, flags))) {
    program.diagnostics.forEach(add);
    for (const entry of runsToCheck(program)) {
      const run = asUsage(() => new Run(program, { ...options, ...entry }, { reported: add }));
      progress.follow(run, `Checking ${shownPath(program.file.path)}`);
    }
    // Printing waits for all of a file's runs, since a later test can add a note to a finding.
    const fresh = flags.json ? [] : found.all.slice(printed);
    for (const diagnostic of fresh) printDiagnostic(stdout, diagnostic);
    printed += fresh.length;
  }
  const { all } = found;
  if (flags.json)
    printJson({ diagnostics: [...imageDiagnostics(flags), ...all].map(jsonDiagnostic) });
  else if (stdout.isTerminal) stdout.line(tally(all));
  return exitStatusOf(all, flags.strict);
}

function tally(diagnostics: readonly Diagnostic[]): string {
  const count = (level: string): string =>
    counted(diagnostics.filter(({ severity }) => severity === level).length, level);
  return `${count('error')}, ${count('warning')}`;
}
