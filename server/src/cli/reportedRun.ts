// What `run`, `drive` and `replay` share: one run, with its output, findings, trace and saved files.
import path from 'node:path';
import { encodeImage } from '../formats/image';
import { VcdRecorder, VcdWriter } from '../formats/vcd';
import { listed } from '../hardware/notation';
import type { Diagnostic } from '../language/diagnostic';
import { LIMITS } from '../language/limits';
import { firstError, type Program } from '../language/program';
import { openAtomically, writeFileAtomically } from '../node/atomicWrite';
import { costOf } from '../runtime/explain/cost';
import { seepromOn, type RunOptions } from '../runtime/launch';
import { combineObservers, type Observer, type RunView } from '../runtime/observer';
import type { Run } from '../runtime/run';
import { Trace } from '../runtime/trace';
import { jsonDiagnostic, printDiagnostic } from './diagnostics';
import { imageDiagnostics } from './imageFlags';
import { checkOutputs, inputsOf, writing } from './outputFiles';
import { withoutHints } from './programs';
import { progress } from './progress';
import { asUsage, startRun, type RunFlags } from './starting';
import { exitStatusOf, Status, UsageError } from './status';
import { printJson, stderr, stdout, type Stream } from './terminal';

export interface ReportFlags extends RunFlags {
  readonly saveImage?: string;
  readonly vcd?: string;
  readonly trace?: boolean;
  readonly unfold: boolean;
}

/** How a command's run differs from that of `spiseq run`. */
export interface RunPlan {
  /** With an outside `driver`, findings are printed at the end, each with its count. */
  readonly options?: RunOptions;
  readonly observer?: Observer;
  /** More files that the command reads, which no output may replace. */
  readonly inputs?: readonly string[];
  /** Where findings go. The default is standard error. */
  readonly findingsTo?: Stream;
  /** Those of an outside driver's findings that are printed. The default is all. */
  readonly printable?: (findings: Diagnostic[]) => Diagnostic[];
  /** Takes the run to its end. */
  toEnd?(run: Run): void | Promise<void>;
  /** Whether `--save-image` may save. By default the run must have passed. */
  savesImage?(run: Run): boolean;
  /** More fields for `--json`. */
  moreJson?(): object;
  /** A last remark for a terminal. */
  readonly remark?: string;
  /** Leaves out the last line, which gives the time and the number of accesses. */
  readonly hidesCost?: boolean;
}

/** Gives the exit status. */
export async function reportedRun(
  program: Program,
  flags: ReportFlags,
  plan: RunPlan = {},
): Promise<number> {
  checkOutputs(
    { '--save-image': flags.saveImage, '--vcd': flags.vcd },
    [...inputsOf(program), ...(plan.inputs ?? []), flags.image ?? []].flat(),
  );
  const { findingsTo = stderr, printable = (all): Diagnostic[] => all } = plan;
  const show = (found: Diagnostic, times?: number): void => {
    if (!flags.json) printDiagnostic(findingsTo, found, times);
  };
  const staticFindings = withoutHints(program);
  for (const found of staticFindings) show(found);

  const [output, trace]: [string[], string[]] = [[], []];
  const isOutside = plan.options?.driver !== undefined;
  const observer = combineObservers(
    flags.trace ? tracerFor(flags, trace) : undefined,
    plan.observer,
    {
      printed: (line) => (flags.json ? output.push(line) : stdout.line(line)),
      reported: isOutside ? undefined : (found) => show(found),
    },
  );
  const run = firstError(program) ? undefined : await runToEnd(program, flags, plan, observer);
  if (run && isOutside)
    for (const found of printable(run.diagnostics)) show(found, run.timesMet(found));
  if (run) saveImage(run, flags, plan);

  const state = run?.machine.state;
  if (flags.json) {
    const withCount = (found: Diagnostic): object => ({
      ...jsonDiagnostic(found),
      count: run?.timesMet(found),
    });
    printJson({
      output,
      diagnostics: [
        ...[...imageDiagnostics(flags), ...staticFindings].map(jsonDiagnostic),
        ...(run?.diagnostics.map(withCount) ?? []),
      ],
      timeNs: Math.round(state?.system.timeNs ?? 0),
      accesses: state?.accesses ?? 0,
      fsiClocks: state?.system.fsi.fsiClocks ?? 0,
      trace: flags.trace ? trace : undefined,
      ...plan.moreJson?.(),
    });
  } else if (state) {
    if (plan.remark) stderr.line(plan.remark);
    if (!plan.hidesCost) stderr.line(stderr.styled('dim', costOf(state)));
  }
  if (!run?.passed) return Status.failed;
  return exitStatusOf([...staticFindings, ...run.diagnostics], flags.strict);
}

function tracerFor({ json, unfold }: ReportFlags, lines: string[]): Trace {
  let characters = 0;
  const keep = (line: string): void => {
    if ((characters += line.length) <= 4 * LIMITS.outputCharacters) lines.push(line);
    else throw new UsageError('This trace is too long to hold for --json. Leave --json out.');
  };
  return new Trace(json ? keep : (line) => stdout.line(line), { unfold, nameOf: path.basename });
}

/** The waveform is kept even if the run fails, since that is when it is wanted. */
async function runToEnd(
  program: Program,
  flags: ReportFlags,
  plan: RunPlan,
  observer: Observer,
): Promise<Run> {
  const waveform = flags.vcd === undefined ? undefined : new Waveform(flags.vcd, flags.engine);
  try {
    const run = startRun(
      program,
      flags,
      combineObservers(observer, waveform?.observer),
      plan.options,
    );
    const { system, launch } = run.machine;
    if (flags.saveImage !== undefined) asUsage(() => seepromOn(system, launch.options));
    await (plan.toEnd ? plan.toEnd(run) : progress.follow(run));
    waveform?.save();
    return run;
  } finally {
    waveform?.draft.discard();
  }
}

function saveImage(run: Run, { saveImage: file }: ReportFlags, plan: RunPlan): void {
  if (file === undefined) return;
  if (!(plan.savesImage?.(run) ?? run.passed)) {
    stderr.line(`${file} is not saved, since the run failed.`);
    return;
  }
  const { system, launch } = run.machine;
  const bytes = seepromOn(system, launch.options).memories.array!.read();
  writing(file, () => writeFileAtomically(file, encodeImage(bytes, file)));
}

/** A `--vcd` file that is being written. */
class Waveform {
  readonly draft: ReturnType<typeof openAtomically>;
  readonly observer: Observer;
  private readonly writer: VcdWriter;
  private readonly recorder: VcdRecorder;
  private run!: RunView;

  constructor(
    private readonly file: string,
    private readonly engine: number | undefined,
  ) {
    this.draft = writing(file, () => openAtomically(file));
    this.writer = new VcdWriter((text) => writing(file, () => this.draft.write(text)));
    this.recorder = new VcdRecorder(this.writer, () => this.run.system.timeNs, engine);
    this.observer = combineObservers(this.recorder, { attached: (run) => (this.run = run) });
  }

  save(): void {
    const { file, recorder } = this;
    this.writer.end(this.run.system.timeNs);
    writing(file, () => this.draft.commit());
    if (this.engine !== undefined || recorder.leftOut.size === 0) return;
    const others = listed([...recorder.leftOut].map(String));
    stderr.line(`${file} shows engine ${recorder.engine}. For engine ${others}, add --engine.`);
  }
}
