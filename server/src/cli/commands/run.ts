import path from 'node:path';
import { encodeImage } from '../../formats/image';
import { VcdRecorder, VcdWriter } from '../../formats/vcd';
import { listed } from '../../hardware/notation';
import { LIMITS } from '../../language/limits';
import { firstError, type Program } from '../../language/program';
import { openAtomically, writeFileAtomically } from '../../node/atomicWrite';
import { costOf } from '../../runtime/explain/cost';
import { seepromOn } from '../../runtime/launch';
import { combineObservers, type Observer, type RunView } from '../../runtime/observer';
import type { Run } from '../../runtime/run';
import { Trace } from '../../runtime/trace';
import { jsonDiagnostic, printDiagnostic } from '../diagnostics';
import { checkOutput, inputsOf, readProgram, withoutHints, writing } from '../programs';
import { asUsage, startRun, type RunFlags } from '../starting';
import { exitStatusOf, UsageError } from '../status';
import { printJson, stderr, stdout } from '../terminal';

interface Flags extends RunFlags {
  readonly saveImage?: string;
  readonly vcd?: string;
  readonly trace?: boolean;
  readonly unfold: boolean;
}

const ZEROS_SENT =
  'With no `main`, only zeros were sent. Give the command left-aligned: --tdr 0x9F00000000000000.';

export function runCommand(file: string, flags: Flags): number {
  const program = readProgram(file, flags);
  const inputs = [...inputsOf(program), flags.image ?? []].flat();
  checkOutput('--save-image', flags.saveImage, inputs);
  checkOutput('--vcd', flags.vcd, inputs);
  if (flags.vcd && flags.saveImage && path.relative(flags.vcd, flags.saveImage) === '') {
    throw new UsageError(`--vcd and --save-image both name ${flags.vcd}. Give each its own file.`);
  }

  const [output, trace]: [string[], string[]] = [[], []];
  const read = withoutHints(program);
  const observer: Observer = flags.json
    ? { printed: (line) => output.push(line) }
    : { printed: (line) => stdout.line(line), reported: (found) => printDiagnostic(stderr, found) };
  if (!flags.json) for (const found of read) printDiagnostic(stderr, found);
  const tracer = flags.trace ? tracerFor(flags, trace) : undefined;
  const run = firstError(program)
    ? undefined
    : runAndSave(program, flags, combineObservers(tracer, observer));

  const diagnostics = [...read, ...(run?.diagnostics ?? [])];
  const state = run?.machine.state;
  if (flags.json) {
    printJson({
      output,
      diagnostics: diagnostics.map(jsonDiagnostic),
      timeNs: Math.round(state?.system.timeNs ?? 0),
      accesses: state?.accesses ?? 0,
      fsiClocks: state?.system.fsi.fsiClocks ?? 0,
      trace: tracer && trace,
    });
  } else if (run) {
    if (!program.main && !flags.tdr) stderr.line(ZEROS_SENT);
    stderr.line(stderr.styled('dim', costOf(run.machine.state)));
  }
  return exitStatusOf(diagnostics, flags.strict);
}

function tracerFor({ json, unfold }: Flags, lines: string[]): Trace {
  let characters = 0;
  const keep = (line: string): void => {
    if ((characters += line.length) <= 4 * LIMITS.outputCharacters) lines.push(line);
    else throw new UsageError('This trace is too long to hold for --json. Leave --json out.');
  };
  return new Trace(json ? keep : (line) => stdout.line(line), { unfold, nameOf: path.basename });
}

function runAndSave(program: Program, flags: Flags, observer: Observer): Run {
  const { vcd, saveImage } = flags;
  const placement = { imageEngine: flags.engine, imageSelect: flags.select };
  const toEnd = (more?: Observer): Run => {
    const run = startRun(program, flags, combineObservers(observer, more));
    if (saveImage !== undefined) asUsage(() => seepromOn(run.machine.system, placement));
    return run.toEnd();
  };
  const run = vcd === undefined ? toEnd() : writing(vcd, () => recording(vcd, flags.engine, toEnd));
  if (saveImage === undefined) return run;
  if (run.passed) {
    const bytes = seepromOn(run.machine.system, placement).memories.array!.read();
    writing(saveImage, () => writeFileAtomically(saveImage, encodeImage(bytes, saveImage)));
  } else {
    stderr.line(`${saveImage} is not saved, since the run failed.`);
  }
  return run;
}

/** The waveform is kept even if the run fails, since that is when it is wanted. */
function recording(
  file: string,
  engine: number | undefined,
  toEnd: (observer: Observer) => Run,
): Run {
  const draft = openAtomically(file);
  try {
    let view: RunView;
    const writer = new VcdWriter(draft.write);
    const recorder = new VcdRecorder(writer, () => view.system.timeNs, engine);
    const run = toEnd(combineObservers(recorder, { attached: (attached) => (view = attached) }));
    writer.end(run.machine.state.system.timeNs);
    draft.commit();
    if (engine === undefined && recorder.leftOut.size > 0) {
      const others = listed([...recorder.leftOut].map(String));
      stderr.line(`${file} shows engine ${recorder.engine}. For engine ${others}, add --engine.`);
    }
    return run;
  } finally {
    draft.discard();
  }
}
