import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { join } from 'node:path';
import { CODE_SERVER_ENTRY } from './codeServerInstall';
import { run } from './script';

const FLAGS = [
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-getting-started-override',
  '--disable-proxy',
];

/** These variables would make code-server open files in another editor, or change its address or password. */
const FOREIGN_VARIABLE = /^(VSCODE_|CODE_SERVER_|(HASHED_)?PASSWORD$|PORT$)/;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** By default a signal skips the `exit` listeners, which would leave code-server running. */
function exit(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

export interface ServeOptions {
  /** Without one, anyone on this machine can connect. Only tests leave it out. */
  password?: string;
  /** The folder to show when the address names none. */
  open?: string;
  /** By default, any free one. */
  port?: number;
  /** Whether to open a folder in Restricted Mode until the user trusts it. */
  workspaceTrust?: boolean;
}

/** VS Code served on loopback, with all its settings and extensions in one folder. */
export class CodeServer {
  private child?: ChildProcess;

  constructor(private readonly home: string) {}

  get settingsFile(): string {
    return join(this.home, 'data', 'User', 'settings.json');
  }

  install(vsix: string): void {
    const args = this.args('--install-extension', vsix, '--force');
    run(process.execPath, args, { env: this.environment(), stdio: 'pipe' });
  }

  /** Starts the server, and resolves to its address once it is listening. */
  serve({ password, open, port = 0, workspaceTrust }: ServeOptions = {}): Promise<string> {
    const args = this.args(
      ...FLAGS,
      ...(workspaceTrust ? [] : ['--disable-workspace-trust']),
      `--bind-addr=127.0.0.1:${port}`,
      `--auth=${password === undefined ? 'none' : 'password'}`,
      ...(open ? ['--ignore-last-opened', open] : []),
    );
    const env = { ...this.environment(), PASSWORD: password };
    // In a process group of its own, so that `stop` reaches the extension host and its children.
    const child = spawn(process.execPath, args, { env, detached: true, stdio: 'pipe' });
    this.child = child;
    process.on('exit', this.kill);
    for (const signal of ENDING_SIGNALS) process.on(signal, exit);

    return new Promise((resolve, reject) => {
      let log = '';
      const read = (chunk: Buffer): void => {
        log += chunk.toString();
        const address = /listening on (http:\S+)\s/.exec(log)?.[1];
        if (!address) return;
        for (const stream of [child.stdout, child.stderr]) stream.off('data', read).resume();
        resolve(address);
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      child.on('error', reject);
      child.on('close', () => reject(new Error(`code-server did not start:\n${log}`)));
    });
  }

  async stop(): Promise<void> {
    const { child } = this;
    if (!child) return;
    const running = child.exitCode === null && child.signalCode === null;
    this.kill();
    if (running) await once(child, 'exit');
  }

  private readonly kill = (): void => {
    const group = this.child?.pid;
    this.child = undefined;
    process.off('exit', this.kill);
    for (const signal of ENDING_SIGNALS) process.off(signal, exit);
    try {
      if (group) process.kill(-group, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };

  private args(...more: string[]): string[] {
    return [
      CODE_SERVER_ENTRY,
      `--user-data-dir=${join(this.home, 'data')}`,
      `--extensions-dir=${join(this.home, 'extensions')}`,
      ...more,
    ];
  }

  private environment(): NodeJS.ProcessEnv {
    const inherited = Object.entries(process.env).filter(([name]) => !FOREIGN_VARIABLE.test(name));
    return {
      ...Object.fromEntries(inherited),
      XDG_CONFIG_HOME: join(this.home, 'config'),
      XDG_DATA_HOME: join(this.home, 'share'),
      EXTENSIONS_GALLERY: '{}',
    };
  }
}
