import { serve } from '../../lsp/server';

/** The connection ends the process, with the status that the protocol asks for. */
export function lspCommand(): Promise<number> {
  serve(process.stdin, process.stdout);
  return new Promise(() => undefined);
}
