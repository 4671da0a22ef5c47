// A command and all that it starts, as one process group that can be ended as a whole.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { reasonFor } from '../readFile';

export interface DriverCommand {
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** It changes this process's environment. `null` removes a variable. */
  readonly env?: Readonly<Record<string, string | null>>;
}

export type OutputStream = 'stdout' | 'stderr';

export interface GroupOptions {
  /** The streams whose text goes to `output`. The others are this process's own. */
  readonly captured: readonly OutputStream[];
  readonly output: (text: string, stream: OutputStream) => void;
  readonly stdin: 'inherit' | 'ignore';
  /** The command stays in the terminal's group, so that it gets Ctrl+C itself. */
  readonly sharesTerminal?: boolean;
}

export interface ProcessExit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

/** The command could not be started. */
export class StartError extends Error {}

/** It waits for its input to close, which also happens if this process is killed outright. */
const WATCHDOG = 'read -r _; kill -s KILL -- "$1"; rm -rf -- "$2"';

export class ProcessGroup {
  readonly exited: Promise<ProcessExit>;
  /** All captured output has been read. */
  readonly drained: Promise<unknown>;
  /** What `kill` takes to mean the group. */
  private readonly id: number;
  private readonly watchdog: ChildProcess;

  private constructor(
    private readonly child: ChildProcess,
    options: GroupOptions,
    folder: string,
  ) {
    this.id = options.sharesTerminal ? child.pid! : -child.pid!;
    this.exited = new Promise((done) => child.on('exit', (code, signal) => done({ code, signal })));
    this.drained = new Promise((done) => child.on('close', done));
    for (const stream of options.captured) {
      child[stream]!.setEncoding('utf8').on('data', (text: string) => options.output(text, stream));
    }
    this.watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'spiseq-watchdog', `${this.id}`, folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    }).on('error', () => undefined);
  }

  /** If this process is killed, the group is too, and `folder` is removed. Throws a `StartError`. */
  static async start(
    command: DriverCommand,
    options: GroupOptions,
    folder: string,
  ): Promise<ProcessGroup> {
    const variables = Object.entries({ ...process.env, ...command.env });
    const pipeOf = (stream: OutputStream): 'pipe' | 'inherit' =>
      options.captured.includes(stream) ? 'pipe' : 'inherit';
    try {
      const child = spawn(command.command, command.args, {
        cwd: command.cwd,
        env: Object.fromEntries(
          variables.filter((entry): entry is [string, string] => entry[1] !== null),
        ),
        detached: !options.sharesTerminal,
        stdio: [options.stdin, pipeOf('stdout'), pipeOf('stderr')],
      });
      if (child.pid === undefined) await once(child, 'spawn');
      return new ProcessGroup(child, options, folder);
    } catch (error) {
      throw new StartError(`Cannot start ${command.command}: ${whyNotStarted(error)}.`);
    }
  }

  get isAlive(): boolean {
    return this.signal(0);
  }

  /** Returns whether any process was there to get it. */
  signal(signal: NodeJS.Signals | 0): boolean {
    try {
      return process.kill(this.id, signal);
    } catch {
      return false;
    }
  }

  /** Kills whatever is left. */
  dispose(): void {
    this.signal('SIGKILL');
    this.watchdog.kill('SIGKILL');
    this.child.stdout?.destroy();
    this.child.stderr?.destroy();
  }
}

/** Throws a `StartError` if the command is plainly not there to be run. */
export function requireRunnable({ command, cwd, env }: DriverCommand): void {
  const refuse = (reason: string): never => {
    throw new StartError(`Cannot start ${command}: ${reason}.`);
  };
  const here = path.resolve(cwd, command);
  if (!fs.existsSync(cwd)) refuse(`there is no folder ${cwd}`);
  if (command.includes('/')) {
    if (!fs.existsSync(here)) refuse('there is no such file. Build it first');
    if (!isExecutable(here)) refuse('it is not an executable file');
    return;
  }
  const folders = (env?.PATH ?? process.env.PATH ?? '/usr/bin:/bin').split(path.delimiter);
  if (folders.some((folder) => isExecutable(path.resolve(cwd, folder, command)))) return;
  const hint = isExecutable(here) ? `. For the file in this folder, write ./${command}` : '';
  refuse(`it is not on the PATH${hint}`);
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The file itself is there, as `requireRunnable` has seen. */
function whyNotStarted(error: unknown): string {
  const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
  return isMissing ? 'the interpreter or loader that it names is missing' : reasonFor(error);
}
