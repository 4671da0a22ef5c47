// The two servers for editors. They share most of their code, so they share one bundle.
import { setFlagsFromString } from 'node:v8';
import { Adapter } from '../../dap/adapter';
import { serve } from '../../lsp/server';
import { Status } from '../status';

/** The connection ends the process, with the status that the protocol asks for. */
export function lspCommand(): Promise<number> {
  // Each edit makes megabytes of short-lived objects. With more room for them, fewer are copied.
  setFlagsFromString('--semi-space-growth-factor=16');
  // By default V8 lets the garbage grow to four times the live data, which is gigabytes for a huge file.
  setFlagsFromString('--heap-growing-percent=15');
  serve(process.stdin, process.stdout);
  return new Promise(() => undefined);
}

export async function dapCommand(): Promise<number> {
  await new Promise<void>((done) => new Adapter(done).start(process.stdin, process.stdout));
  process.stdin.destroy();
  return Status.fine;
}
