// Standard output and error. Writes block, so a long run never piles its output up in memory.
import fs from 'node:fs';
import path from 'node:path';

const BUFFER_CHARACTERS = 1 << 16;
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** The reader has gone, as `head` does. There is nothing more to do or to say. */
export class ClosedOutput extends Error {}

const ERASE_LINE = '\r\x1b[K';
/** The terminal that shows a transient line, if one does. */
let transient: NodeJS.WriteStream | undefined;

export class Stream {
  readonly isTerminal: boolean;
  private pending = '';

  constructor(private readonly descriptor: 1 | 2) {
    this.isTerminal = isCharacterDevice(descriptor) && this.node.isTTY;
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }

  write(text: string): void {
    // Flushing keeps the two streams in order when both go to the same place.
    if (this === stderr) stdout.flush();
    this.pending += text;
    if (this === stderr || this.isTerminal || this.pending.length >= BUFFER_CHARACTERS)
      this.flush();
  }

  /** A line on a terminal that lasts until anything else is written to one, or the command ends. */
  showTransient(text: string): void {
    this.node.write(ERASE_LINE + text.slice(0, (this.node.columns || 80) - 1));
    transient = this.node;
  }

  /** It bypasses the buffer, since another program may be waiting for the bytes. */
  writeBytes(bytes: Uint8Array): void {
    writeFully(this.descriptor, bytes);
  }

  flush(): void {
    const text = this.pending;
    this.pending = '';
    transient?.write(ERASE_LINE);
    transient = undefined;
    // Only Node's own stream shows Unicode in a Windows console.
    if (this.isTerminal) this.node.write(text);
    else writeFully(this.descriptor, Buffer.from(text));
  }

  styled(style: Style, text: string): string {
    return this.isTerminal && this.node.hasColors() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  private get node(): NodeJS.WriteStream {
    return this.descriptor === 1 ? process.stdout : process.stderr;
  }
}

export const stdout = new Stream(1);
export const stderr = new Stream(2);

export function printJson(value: object): void {
  stdout.line(JSON.stringify(value, undefined, 2));
}

/** Relative to the working folder if it is in that, so that a terminal can link it. */
export function shownPath(file: string): string {
  const relative = path.relative('', file);
  return relative === '' || relative.split(path.sep)[0] === '..' ? file : relative;
}

function isCharacterDevice(descriptor: number): boolean {
  try {
    return fs.fstatSync(descriptor).isCharacterDevice();
  } catch {
    return false;
  }
}

function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF') throw new ClosedOutput();
      if (code !== 'EAGAIN') throw error;
      // A full pipe that does not block: wait a millisecond for its reader.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
