// The socket that a driver's processes connect to. It is in a folder that only the user can enter.
// They all drive one machine, so they take turns: a process is served when the one before has gone.
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

/** The system allows a socket's path about 100 bytes, of which the folder and the name take 25. */
const LONGEST_TEMPORARY_FOLDER = 75;
/** How long a process waits for its turn. One that ends hands over well within this. */
const TURN_TIMEOUT_MS = 2000;

export interface Connection {
  /** The bytes are copied or sent before this returns. */
  send(bytes: Uint8Array): void;
}

export interface ChannelListener {
  connected(connection: Connection): void;
  received(piece: Uint8Array): void;
  /** `followed` is the number of predictions that the process had followed when it went. */
  disconnected(followed: number): void;
  /** A process has waited too long for its turn. */
  contended(): void;
}

export class DriverChannel {
  readonly folder: string;
  private readonly server = net.createServer({ pauseOnConnect: true });
  private readonly waiting = new Map<net.Socket, NodeJS.Timeout>();
  private served: net.Socket | undefined;

  constructor(private readonly listener: ChannelListener) {
    const isShort = Buffer.byteLength(os.tmpdir()) <= LONGEST_TEMPORARY_FOLDER;
    this.folder = fs.mkdtempSync(path.resolve(isShort ? os.tmpdir() : '/tmp', 'spiseq-'));
    this.server.on('connection', (socket) => this.admit(socket));
  }

  /** The variables by which a driver finds the channel. */
  get environment(): { SPISEQ_CHANNEL: string; SPISEQ_PROGRESS: string } {
    return {
      SPISEQ_CHANNEL: path.join(this.folder, 'channel'),
      SPISEQ_PROGRESS: path.join(this.folder, 'progress'),
    };
  }

  get isInUse(): boolean {
    return this.served !== undefined;
  }

  listen(): Promise<void> {
    this.resetProgress();
    return new Promise((resolve, reject) => {
      this.server.on('error', reject).listen(this.environment.SPISEQ_CHANNEL, resolve);
    });
  }

  close(): void {
    this.server.close();
    for (const [socket, timer] of this.waiting) {
      clearTimeout(timer);
      socket.destroy();
    }
    this.waiting.clear();
    if (this.served) this.dismiss(this.served);
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private admit(socket: net.Socket): void {
    // A process that dies resets its connection, and `close` follows.
    socket.on('error', () => undefined);
    if (!this.served) this.serve(socket);
    else {
      // After a long stretch of work here, the end of the earlier process may still be unread.
      const complain = (): void => void (this.waiting.has(socket) && this.listener.contended());
      this.waiting.set(
        socket,
        setTimeout(() => setImmediate(complain), TURN_TIMEOUT_MS),
      );
    }
  }

  private serve(socket: net.Socket): void {
    this.served = socket;
    // A write that the system does not take whole is finished later, from the same memory.
    this.listener.connected({ send: (bytes) => socket.write(Buffer.from(bytes)) });
    socket.on('data', (piece) => this.listener.received(piece));
    socket.on('close', () => this.dismiss(socket)).resume();
  }

  private dismiss(socket: net.Socket): void {
    if (socket !== this.served) return;
    this.served = undefined;
    socket.destroy();
    this.listener.disconnected(this.takeProgress());
    const [next] = this.waiting;
    if (!next) return;
    clearTimeout(next[1]);
    this.waiting.delete(next[0]);
    this.serve(next[0]);
  }

  private takeProgress(): number {
    try {
      const followed = fs.readFileSync(this.environment.SPISEQ_PROGRESS).readUInt32BE();
      this.resetProgress();
      return followed;
    } catch {
      // The driver has removed or cut the file. The listener sees that the count has gone back.
      return 0;
    }
  }

  /** The file is never truncated, since a waiting process may have it mapped. */
  private resetProgress(): void {
    const flag = fs.constants.O_RDWR | fs.constants.O_CREAT;
    const descriptor = fs.openSync(this.environment.SPISEQ_PROGRESS, flag, 0o600);
    fs.writeSync(descriptor, new Uint8Array(4));
    fs.closeSync(descriptor);
  }
}
