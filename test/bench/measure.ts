// Whole processes: their time, their memory, and the statistics of several runs.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { CLI } from '../support/cli';

export const ROUNDS = 11;

// Node reads this bundle of certificates at every start, which is no cost of the product's.
const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;

export interface Cost {
  ms: number;
  /** The peak of resident memory. NaN where the system does not tell. */
  megabytes: number;
}

export function startSpiseq(args: string[], cwd: string, node: string[] = []) {
  return spawn(process.execPath, [...node, CLI, ...args], { cwd, env });
}

export function spawnSpiseq(args: string[], options: SpawnOptions) {
  return spawn(process.execPath, [CLI, ...args], { ...options, env });
}

/** Of a process that is still running. */
export function peakMegabytes({ pid }: ChildProcess) {
  const status = `/proc/${pid}/status`;
  return peakIn(fs.existsSync(status) ? fs.readFileSync(status, 'utf8') : '');
}

function peakIn(status: string) {
  return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
}

export async function end(child: ChildProcess) {
  const closed = once(child, 'close');
  child.kill('SIGKILL');
  await closed;
}

/** A command that ends by itself, from its start to its exit. */
export async function timeCommand(args: string[], cwd: string): Promise<Cost & { output: string }> {
  const started = performance.now();
  const child = startSpiseq(args, cwd, ['--require', path.join(__dirname, 'tellPeak.cjs')]);
  const [out, err]: Buffer[][] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  const [status] = await once(child, 'close');
  const ms = performance.now() - started;
  const [output, errors] = [out, err].map((chunks) => Buffer.concat(chunks).toString());
  if (status !== 0)
    throw new Error(`spiseq ${args.join(' ')} failed:\n${errors}${output.slice(0, 2000)}`);
  return { ms, megabytes: peakIn(errors), output };
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export const median = (values: number[]) => percentile(values, 0.5);

/** Each job's median. They take turns, so that a busy moment on the machine falls on all alike. */
export async function medians<Name extends string>(
  jobs: Record<Name, () => Promise<Cost>>,
  rounds = ROUNDS,
) {
  const names = Object.keys(jobs) as Name[];
  const costs = new Map(names.map((name) => [name, [] as Cost[]]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) costs.get(name)!.push(await jobs[name]());
  }
  const middle = (all: Cost[]) => ({
    ms: median(all.map(({ ms }) => ms)),
    megabytes: median(all.map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries(names.map((name) => [name, middle(costs.get(name)!)])) as Record<
    Name,
    Cost
  >;
}
