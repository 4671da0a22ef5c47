import { readProgram } from '../programs';
import { reportedRun, type ReportFlags } from '../reportedRun';

const ZEROS_SENT =
  'With no `main`, only zeros were sent. Give the command left-aligned: --tdr 0x9F00000000000000.';

export function runCommand(file: string, flags: ReportFlags): Promise<number> {
  const program = readProgram(file, flags);
  return reportedRun(program, flags, {
    remark: program.main || flags.tdr ? undefined : ZEROS_SENT,
  });
}
