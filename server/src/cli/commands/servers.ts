// The two servers for editors. They share most of their code, so they share one bundle.
import { Adapter } from '../../dap/adapter';
import { tuneHeapForEdits } from '../../lsp/heap';
import { serve } from '../../lsp/server';
import { Status } from '../status';

/** The connection ends the process, with the status that the protocol asks for. */
export function lspCommand(): Promise<number> {
  tuneHeapForEdits();
  serve(process.stdin, process.stdout);
  return new Promise(() => undefined);
}

export async function dapCommand(): Promise<number> {
  await new Promise<void>((done) => new Adapter(done).start(process.stdin, process.stdout));
  process.stdin.destroy();
  return Status.fine;
}
