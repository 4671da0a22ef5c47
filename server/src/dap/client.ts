// The debugger's client: how it numbers lines, what it supports, and the events sent to it.
import type { DebugProtocol } from '@vscode/debugprotocol';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isUri } from '../node/paths';

export const THREAD_ID = 1;

export class Client {
  capabilities: Partial<DebugProtocol.InitializeRequestArguments> = {};
  /** Our extension reports a failed launch itself, so the editor must show no dialog for it. */
  showsLaunchErrors = false;
  private waiting: (() => void)[] = [];

  constructor(readonly send: (event: string, body?: object) => void) {}

  /** A client expects the answer to its request before the events that follow from it. */
  afterResponse(action: () => void): void {
    this.waiting.push(action);
  }

  responded(): void {
    for (const action of this.waiting.splice(0)) action();
  }

  /** Tells the client, after the response, to fetch this part of its state again. */
  invalidate(area: DebugProtocol.InvalidatedAreas): void {
    if (!this.capabilities.supportsInvalidatedEvent) return;
    this.afterResponse(() => this.send('invalidated', { areas: [area], threadId: THREAD_ID }));
  }

  /** The client's number for a file's first line. */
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
