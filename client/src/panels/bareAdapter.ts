import type { DebugProtocol } from '@vscode/debugprotocol';
import { spawn } from 'node:child_process';
import type { PanelRequests } from '../../../server/src/protocol/panels';

/**
 * Starts a debug adapter that runs no program, for one request. The file formats live in the
 * server, and saving must work when the run's own adapter has gone.
 */
export function askBareAdapter<Command extends keyof PanelRequests>(
  cliPath: string,
  command: Command,
  args: PanelRequests[Command]['args'],
): Promise<PanelRequests[Command]['result']> {
  const adapter = spawn(process.execPath, [cliPath, 'dap'], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  return new Promise<PanelRequests[Command]['result']>((resolve, reject) => {
    let received = Buffer.alloc(0);
    adapter.on('error', reject);
    adapter.stdin.on('error', reject);
    adapter.on('close', () => reject(new Error('The debug adapter ended before it answered.')));
    adapter.stdout.on('data', (chunk: Buffer) => {
      received = Buffer.concat([received, chunk]);
      const response = firstMessage(received);
      if (response?.success) resolve(response.body as PanelRequests[Command]['result']);
      else if (response) reject(new Error(response.message));
    });
    const request = JSON.stringify({ seq: 1, type: 'request', command, arguments: args });
    adapter.stdin.write(`Content-Length: ${Buffer.byteLength(request)}\r\n\r\n${request}`);
  }).finally(() => adapter.kill());
}

/** An adapter that was never initialized sends no event, so its first message is the answer. */
function firstMessage(received: Buffer): DebugProtocol.Response | undefined {
  const header = /^Content-Length: (\d+)\r\n\r\n/.exec(received.toString('latin1', 0, 64));
  if (!header) return undefined;
  const end = header[0].length + Number(header[1]);
  if (received.length < end) return undefined;
  return JSON.parse(received.toString('utf8', header[0].length, end)) as DebugProtocol.Response;
}
