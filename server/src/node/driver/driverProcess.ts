// A driver's command from its start to its end: its processes, its channel, and how it ended.
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { DriverLink } from '../../runtime/drivers/process/link';
import { ProtocolError } from '../../runtime/drivers/process/protocol';
import { reasonFor } from '../readFile';
import { DriverChannel } from './channel';
import { DriverSources } from './places';
import {
  requireRunnable,
  ProcessGroup,
  StartError,
  type DriverCommand,
  type GroupOptions,
  type ProcessExit,
} from './processGroup';

/** What a process gets to end by itself, after a signal or after its command has ended. */
const GRACE_MS = 1000;
/** A driver that goes on polling for this long after a deadlock is stopped. */
const DEADLOCK_MS = 2000;
/** A longer gap between two polls is a pause in a debugger, and does not count. */
const PAUSE_MS = 100;
const SILENCE_MS = 5000;
/** As a shell gives it. */
const NOT_STARTED = 127;

const NOT_ON_WINDOWS =
  'Running a C driver does not work on Windows, since it needs Unix sockets and process groups. Build and run the driver in WSL.';
const CONTENDED =
  'The driver has forked, or has started a second program, and two processes want the simulator at once. ' +
  'Only one can use it at a time: make all accesses from one process, or let the first end before the second begins.';
const LEFT_BEHIND =
  'The driver forked or started a process that was still running when the command ended. That process has been stopped.';
const NO_ACCESS =
  'The driver made no register access, so nothing was checked. Do its accesses go through the functions of <spiseq.h>?';
const STILL_NO_ACCESS = 'The driver has made no register access yet. Still waiting for it.';
const STOPPED = 'The driver was stopped, since the run has ended.';
const STILL_POLLING = 'The driver was stopped, since it went on polling after the deadlock.';

const CRASHES: Partial<Record<NodeJS.Signals, string>> = {
  SIGSEGV: 'a segmentation fault',
  SIGBUS: 'a bus error',
  SIGABRT: 'an abort, as from a failed assert',
  SIGFPE: 'an arithmetic error',
  SIGILL: 'an illegal instruction',
};

export interface DriverOptions extends GroupOptions {
  readonly skipsTime: boolean;
  /** Takes a sentence for the user while the driver runs. */
  readonly say: (sentence: string) => void;
  /** It is called before the machine learns of the end. */
  readonly ended?: (outcome: DriverOutcome) => void;
  /** A person may hold the run up, in a debugger. */
  readonly mayPause: boolean;
}

export interface DriverOutcome {
  /** As a shell gives it: for a signal, it is 128 and the signal's number. */
  readonly exitCode: number;
  readonly signal?: NodeJS.Signals;
  /** Why the run has failed, if the driver is the reason. */
  readonly failure?: string;
  /** Why the run may have checked less than the user thinks. */
  readonly warning?: string;
}

/** Throws a `StartError` where there are no Unix sockets. */
export function checkPlatform(): void {
  if (process.platform === 'win32') throw new StartError(NOT_ON_WINDOWS);
}

/** The command starts when a machine first waits for it, so the board's set-up has run by then. */
export class DriverProcess {
  readonly link: DriverLink;
  private running: Promise<DriverOutcome> | undefined;
  private channel: DriverChannel | undefined;
  private group: ProcessGroup | undefined;
  private failure: string | undefined;
  private killTimer: NodeJS.Timeout | undefined;
  /** How long the driver has polled in its deadlock, and when that was last added to. */
  private deadlock: { ms: number; at: number } | undefined;

  /** Throws a `StartError`. */
  constructor(
    private readonly command: DriverCommand,
    private readonly options: DriverOptions,
  ) {
    checkPlatform();
    requireRunnable(command);
    const sources = new DriverSources(command.command, command.cwd);
    this.link = new DriverLink({
      skipsTime: options.skipsTime,
      sourcesOf: (memoryMap) => sources.ofProcess(memoryMap),
      caughtUp: (isDeadlocked) => {
        this.running ??= this.run();
        this.timeDeadlock(isDeadlocked);
      },
    });
  }

  /** Settles when the command and all that it started have gone. It is absent if it never ran. */
  get outcome(): Promise<DriverOutcome> | undefined {
    return this.running;
  }

  /** Ends the run as failed, for this reason. A driver that outlives the signal is killed. */
  stop(reason: string, signal: NodeJS.Signals = 'SIGKILL'): void {
    this.failure ??= reason;
    this.group?.signal(signal);
    this.killTimer ??= setTimeout(() => this.group?.signal('SIGKILL'), GRACE_MS).unref();
  }

  /** Leaves no process and no file behind, at once. */
  dispose(): void {
    this.failure ??= STOPPED;
    this.link.finish('killed');
    this.release();
  }

  private async run(): Promise<DriverOutcome> {
    const { link, options } = this;
    const silence = setTimeout(() => link.length === 0 && options.say(STILL_NO_ACCESS), SILENCE_MS);
    if (options.sharesTerminal) clearTimeout(silence);
    let outcome: DriverOutcome;
    try {
      const { channel, group } = await this.start();
      if (this.failure) group.signal('SIGKILL');
      const exit = await group.exited;
      const isOver = (): boolean => (!!this.failure || !group.isAlive) && !channel.isInUse;
      const hasLeftovers = !(await holdsSoon(isOver));
      group.signal('SIGKILL');
      await Promise.race([group.drained, sleep(GRACE_MS, undefined, { ref: false })]);
      channel.close();
      outcome = this.outcomeOf(exit, hasLeftovers);
    } catch (error) {
      outcome = { exitCode: NOT_STARTED, failure: (this.failure ??= (error as Error).message) };
    }
    clearTimeout(silence);
    this.release();
    options.ended?.(outcome);
    link.finish(
      this.failure || outcome.signal ? 'killed' : outcome.failure ? 'failed' : 'succeeded',
    );
    return outcome;
  }

  private timeDeadlock(isDeadlocked: boolean): void {
    if (!isDeadlocked) return (this.deadlock = undefined);
    const at = performance.now();
    const gap = at - (this.deadlock?.at ?? at);
    const ms = (this.deadlock?.ms ?? 0) + (this.options.mayPause && gap > PAUSE_MS ? 0 : gap);
    this.deadlock = { ms, at };
    if (ms > DEADLOCK_MS) this.stop(STILL_POLLING);
  }

  private release(): void {
    const { group, channel } = this;
    this.group = this.channel = undefined;
    clearTimeout(this.killTimer);
    group?.dispose();
    channel?.close();
  }

  private async start(): Promise<{ channel: DriverChannel; group: ProcessGroup }> {
    const channel = await this.openChannel().catch((error: unknown) => {
      const where = `Cannot make the driver's channel in ${os.tmpdir()}`;
      throw new StartError(`${where}: ${reasonFor(error)}. Set TMPDIR to another folder.`);
    });
    const env = { ...this.command.env, ...channel.environment };
    this.group = await ProcessGroup.start({ ...this.command, env }, this.options, channel.folder);
    return { channel, group: this.group };
  }

  private async openChannel(): Promise<DriverChannel> {
    const { link } = this;
    const channel = new DriverChannel({
      connected: (connection) => link.connect(connection.send),
      received: (piece) => this.catchingProtocolErrors(() => link.receive(piece)),
      disconnected: (followed) => this.catchingProtocolErrors(() => link.disconnect(followed)),
      contended: () => this.stop(CONTENDED),
    });
    this.channel = channel;
    await channel.listen();
    return channel;
  }

  private catchingProtocolErrors(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.link.finish('killed');
      this.stop(
        `The driver broke the channel's protocol, and was stopped: it ${error.message}. Only <spiseq.h> should write to that socket.`,
      );
    }
  }

  private outcomeOf({ code, signal }: ProcessExit, hasLeftovers: boolean): DriverOutcome {
    const { link } = this;
    const failure = this.failure ?? describeExit({ code, signal });
    const warning = hasLeftovers ? LEFT_BEHIND : link.length === 0 ? NO_ACCESS : undefined;
    return {
      exitCode: code ?? 128 + os.constants.signals[signal!],
      signal: signal ?? undefined,
      failure,
      warning: this.failure ? undefined : warning,
    };
  }
}

function describeExit({ code, signal }: ProcessExit): string | undefined {
  if (!signal) return code === 0 ? undefined : `The driver failed, with exit status ${code}.`;
  const crash = CRASHES[signal];
  return crash
    ? `The driver crashed with ${signal}: ${crash}.`
    : `The driver was killed by ${signal}.`;
}

/** Whether the condition comes true within the grace period. */
async function holdsSoon(condition: () => boolean): Promise<boolean> {
  for (let waited = 0; !condition(); waited += 2) {
    if (waited >= GRACE_MS) return false;
    await sleep(2);
  }
  return true;
}
