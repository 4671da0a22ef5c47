// For the commands that look at the machine after a file's `main` has set it up.
import { sampleSeeproms } from '../bmc/sampleBoard';
import type { Diagnostic } from '../language/diagnostic';
import { firstError } from '../language/program';
import type { Host } from '../runtime/host';
import { printDiagnostic } from './diagnostics';
import { readProgram, withoutHints, type SimulatorFlags } from './programs';
import { startRun } from './starting';
import { stderr, stdout } from './terminal';

export interface MachineSetup {
  /** Undefined if the file has an error, or its `main` has failed. */
  readonly host: Host | undefined;
  /** With `--json`, what `main` has printed. Without it, that and the diagnostics are shown at once. */
  readonly output: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** With no file, the board has good images and VPD. A file need not have a `main`. */
export function setUpMachine(file: string | undefined, flags: SimulatorFlags): MachineSetup {
  const read = readProgram(file, flags);
  const program = file === undefined ? { ...read, devices: sampleSeeproms() } : read;
  const output: string[] = [];
  const diagnostics: Diagnostic[] = [];
  const printed = (line: string): void => (flags.json ? void output.push(line) : stdout.line(line));
  function reported(found: Diagnostic): void {
    diagnostics.push(found);
    if (!flags.json) printDiagnostic(stderr, found);
  }
  withoutHints(program).forEach(reported);
  if (firstError(program)) return { host: undefined, output, diagnostics };
  const run = startRun(program, flags, { printed, reported }, { mainIsOptional: true }).toEnd();
  return { host: run.passed ? run.machine.host : undefined, output, diagnostics };
}
