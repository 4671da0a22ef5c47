// The other end of the connection: how it counts, what it understands, and what it is sent.
import type { DebugProtocol } from '@vscode/debugprotocol';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isUri } from '../node/paths';

export const THREAD_ID = 1;

export class Client {
  capabilities: Partial<DebugProtocol.InitializeRequestArguments> = {};
  private waiting: (() => void)[] = [];

  constructor(readonly send: (event: string, body?: object) => void) {}

  /** A client expects the answer to its request before the events that follow from it. */
  afterResponse(action: () => void): void {
    this.waiting.push(action);
  }

  responded(): void {
    for (const action of this.waiting.splice(0)) action();
  }

  /** The number that it gives to the line that we call 0. */
  get firstLine(): number {
    return this.capabilities.linesStartAt1 === false ? 0 : 1;
  }

  get firstColumn(): number {
    return this.capabilities.columnsStartAt1 === false ? 0 : 1;
  }

  source(file: string): DebugProtocol.Source {
    const wantsUri = this.capabilities.pathFormat === 'uri' && !isUri(file);
    const name = path.basename(file).replace(/^untitled:/, '');
    return { name, path: wantsUri ? pathToFileURL(file).href : file };
  }
}
