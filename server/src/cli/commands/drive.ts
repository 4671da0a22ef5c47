import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import tty from 'node:tty';
import { LIMITS, mebibytes } from '../../language/limits';
import { describePlace } from '../../language/textFile';
import { checkPlatform, DriverProcess, type DriverOutcome } from '../../node/driver/driverProcess';
import { compilerFlags, type HeaderSet } from '../../node/driver/includeFolder';
import { StartError } from '../../node/driver/processGroup';
import type { Machine } from '../../runtime/machine';
import { visible } from '../diagnostics';
import { readProgram } from '../programs';
import { reportedRun, type ReportFlags } from '../reportedRun';
import { Status, UsageError } from '../status';
import { shownPath, stderr, stdout } from '../terminal';

interface Flags extends ReportFlags {
  readonly board?: string;
  readonly cflags?: true | HeaderSet;
  readonly skip: boolean;
}

/** The number of steps between two turns of the event loop, in which signals are handled. */
const STEPS_PER_TURN = 100_000;
const OUTPUT_CHARACTERS = 4 * LIMITS.outputCharacters;

/** At a terminal, Ctrl+C belongs to these, which use it to pause the driver. */
const DEBUGGERS = /^(?:.*-)?(?:c?gdb|lldb)(?:-.*)?$/;

const INTERRUPTIONS = {
  SIGINT: 'Ctrl+C (SIGINT) has interrupted the run, and the driver was stopped.',
  SIGTERM: 'SIGTERM has interrupted the run, and the driver was stopped.',
  SIGHUP: 'SIGHUP has interrupted the run, and the driver was stopped.',
  SIGQUIT: 'SIGQUIT has interrupted the run, and the driver was stopped.',
} as const;

export async function driveCommand(words: string[], flags: Flags): Promise<number> {
  try {
    checkPlatform();
    if (flags.cflags === undefined) return await drive(words, flags);
  } catch (error) {
    throw error instanceof StartError ? new UsageError(error.message) : error;
  }
  if (words.length > 0) throw new UsageError('--cflags only prints flags, and runs no command.');
  stdout.line(compilerFlags(flags.cflags === true ? undefined : flags.cflags));
  return Status.fine;
}

async function drive([command, ...args]: string[], flags: Flags): Promise<number> {
  if (!command) {
    throw new UsageError('Give the command that runs your driver: spiseq drive -- ./test');
  }
  const program = readProgram(flags.board, flags);
  const sharesTerminal = DEBUGGERS.test(path.basename(command)) && tty.isatty(0);
  const output = new CapturedOutput();
  const driver = new DriverProcess(
    { command, args, cwd: process.cwd() },
    {
      captured: flags.json ? ['stdout'] : [],
      output: (text) => output.add(text),
      stdin: 'inherit',
      sharesTerminal,
      skipsTime: flags.skip,
      mayPause: sharesTerminal,
      say: (sentence) => stderr.line(`spiseq: ${sentence}`),
    },
  );

  let machine: Machine | undefined;
  let outcome: DriverOutcome | undefined;
  let interruption: string | undefined;
  for (const signal of Object.keys(INTERRUPTIONS) as (keyof typeof INTERRUPTIONS)[]) {
    // The handlers are never removed, so that no signal can cut the saving of a file short.
    process.on(signal, () => {
      if (signal === 'SIGINT' && sharesTerminal) return;
      driver.stop((interruption ??= INTERRUPTIONS[signal]), signal);
    });
  }

  const status = await reportedRun(program, flags, {
    options: driver.link.runOptions(),
    inputs: [command],
    async toEnd(run) {
      machine = run.machine;
      // A trace must show each access before the output that the driver prints after it.
      if (!flags.trace) driver.link.runAhead(machine.launch);
      try {
        await play(machine, driver, () => interruption !== undefined, flags.trace === true);
      } finally {
        driver.dispose();
      }
      outcome = await driver.outcome;
      for (const line of output.lines) machine.host.observer.printed?.(line);
    },
    moreJson: () => ({
      exitCode: outcome?.exitCode ?? null,
      signal: outcome?.signal,
      failure: interruption ?? outcome?.failure,
      warning: outcome?.warning,
    }),
  });

  const failure = interruption ?? outcome?.failure;
  if (outcome?.warning) stderr.line(`spiseq: ${outcome.warning}`);
  if (failure) stderr.line(`spiseq: ${visible(failure)}`);
  if (outcome?.signal && machine && machine.state.accesses > 0) showLastCall(machine);
  return failure || (flags.strict && outcome?.warning) ? Status.failed : status;
}

/** Takes the machine to its end, and lets the driver go on whenever the machine waits for it. */
async function play(
  machine: Machine,
  { link }: DriverProcess,
  isInterrupted: () => boolean,
  traces: boolean,
): Promise<void> {
  while (!machine.run(STEPS_PER_TURN)) {
    if (machine.next === 'waiting') {
      if (traces || link.length === 0) stdout.flush();
      await machine.host.driver.whenReady?.();
    } else if (isInterrupted()) {
      machine.host.abort();
    } else {
      await nextTurn();
    }
  }
}

function showLastCall({ host }: Machine): void {
  for (const [depth, { place }] of host.driver.origin().entries()) {
    const where = describePlace(place, shownPath(place.file.path));
    stderr.line(
      visible(`  ${depth === 0 ? 'It was last seen here' : 'Called from here'}: ${where}`),
    );
  }
}

/** The driver's standard output, for `--json`. */
class CapturedOutput {
  private text = '';

  get lines(): string[] {
    const lines = this.text.slice(0, OUTPUT_CHARACTERS).split(/\r?\n/);
    if (lines.at(-1) === '') lines.pop();
    if (this.text.length <= OUTPUT_CHARACTERS) return lines;
    return [...lines, `… The output after ${mebibytes(OUTPUT_CHARACTERS)} is left out.`];
  }

  add(text: string): void {
    if (this.text.length <= OUTPUT_CHARACTERS) this.text += text;
  }
}
