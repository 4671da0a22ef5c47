import { Exporter, type ScriptFormat } from '../../formats/export/exporter';
import { PDBG_SCRIPT } from '../../formats/export/pdbgScript';
import { QTEST_SCRIPT } from '../../formats/export/qtestScript';
import { counted } from '../../hardware/notation';
import { mebibytes } from '../../language/limits';
import { firstError, type Program } from '../../language/program';
import type { Run } from '../../runtime/run';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { readProgram, withoutHints } from '../programs';
import { startRun, type RunFlags } from '../starting';
import { Status, statusOf, UsageError } from '../status';
import { printJson, stderr, stdout } from '../terminal';

const FORMATS = { pdbg: PDBG_SCRIPT, qtest: QTEST_SCRIPT } as const;
const SCRIPT_LIMIT = 128 << 20;

interface Flags extends RunFlags {
  readonly format: keyof typeof FORMATS;
}

/** A run that fails gives no script: half of one could leave a real chip half written. */
export function execute(file: string, flags: Flags): number {
  const program = readProgram(file, flags);
  const format = FORMATS[flags.format];
  const recorded = firstError(program) ? undefined : record(program, format, flags);
  const diagnostics = [...withoutHints(program), ...(recorded?.run.diagnostics ?? [])];
  const status = statusOf(diagnostics, flags.strict);
  const script = recorded && status === Status.fine ? format.header(file) + recorded.body : null;
  if (flags.json) {
    printJson({ script, diagnostics: diagnostics.map(jsonDiagnostic) });
  } else {
    for (const diagnostic of diagnostics) printDiagnostic(stderr, diagnostic);
    if (script === null) stderr.line('Nothing is exported.');
    else stdout.write(script);
  }
  return status;
}

function record(program: Program, format: ScriptFormat, flags: Flags): { run: Run; body: string } {
  const lines: Buffer[] = [];
  let [pending, length] = ['', 0];
  const exporter = new Exporter(format, (text) => {
    if ((length += text.length) > SCRIPT_LIMIT) {
      throw new UsageError(
        `The script would be larger than ${mebibytes(SCRIPT_LIMIT)}. Is a loop endless?`,
      );
    }
    // As bytes, a line takes a fraction of the memory that it takes as joined strings.
    if ((pending += text).length < 1 << 16) return;
    lines.push(Buffer.from(pending));
    pending = '';
  });
  const run = startRun(program, flags, exporter).toEnd();
  exporter.finish();
  if (exporter.leftOut > 0) {
    const accesses = counted(exporter.leftOut, 'FSI access', 'FSI accesses');
    stderr.line(`${flags.format} cannot reach FSI, so the script leaves out ${accesses}.`);
  }
  return { run, body: Buffer.concat(lines).toString() + pending };
}
