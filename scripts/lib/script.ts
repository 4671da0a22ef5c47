import { spawnSync, type SpawnSyncOptions } from 'node:child_process';

/** Runs a script's body, and reports a failure as one message and exit status 1. */
export function script(body: (args: string[]) => void | Promise<void>): void {
  Promise.resolve(process.argv.slice(2))
    .then(body)
    .catch((error: unknown) => {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 1;
    });
}

/** Runs a program, and throws if it fails. By default its output goes to the terminal. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error, stderr } = spawnSync(program, args, { stdio: 'inherit', ...options });
  if (status === 0) return;
  const cause = error?.message ?? stderr?.toString() ?? '';
  throw new Error(`This failed: ${[program, ...args].join(' ')}\n${cause}`.trimEnd());
}
