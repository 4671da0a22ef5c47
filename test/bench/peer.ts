// One of the two servers, spoken to with as little work on our side as can be.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { StreamMessageReader } from 'vscode-languageserver/node';

export class Peer {
  private readonly waiting = new Set<(message) => void>();
  private sequence = 0;

  /** LSP and DAP frame their messages alike. */
  constructor(readonly child: ChildProcessWithoutNullStreams) {
    const reader = new StreamMessageReader(child.stdout);
    reader.partialMessageTimeout = 0;
    reader.listen((message) => this.waiting.forEach((look) => look(message)));
  }

  /** The next message that fits. */
  next(fits: (message) => unknown) {
    return new Promise((resolve, reject) => {
      const gone = () => reject(new Error('The server ended before it answered.'));
      const look = (message) => {
        if (!fits(message)) return;
        this.waiting.delete(look);
        this.child.off('exit', gone);
        resolve(message);
      };
      this.waiting.add(look);
      this.child.once('exit', gone);
    });
  }

  notify(method: string, params: object) {
    this.send({ jsonrpc: '2.0', method, params });
  }

  async call(method: string, params: object) {
    const id = ++this.sequence;
    this.send({ jsonrpc: '2.0', id, method, params });
    const { result, error } = await this.next((message) => message.id === id && !message.method);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async request(command: string, args: object = {}) {
    const seq = ++this.sequence;
    this.send({ type: 'request', seq, command, arguments: args });
    const { success, message, body } = await this.next(({ request_seq }) => request_seq === seq);
    if (!success) throw new Error(`${command}: ${message}`);
    return body;
  }

  event(name: string) {
    return this.next(({ event }) => event === name);
  }

  private send(message: object) {
    const json = JSON.stringify(message);
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }
}
