// A log's lines, read a block at a time, so that its text is never in memory whole.
import { encodingOf, type Encoding } from '../text';

/** Bytes that can be read more than once: a file, or an array. */
export interface LogSource {
  readonly path: string;
  readonly size: number;
  /** It gives fewer bytes only at the end. They last until the next call. */
  read(start: number, length: number): Uint8Array;
  close?(): void;
}

export function sourceOfBytes(path: string, bytes: Uint8Array): LogSource {
  return { path, size: bytes.length, read: (start, n) => bytes.subarray(start, start + n) };
}

export function sourceOfText(path: string, text: string): LogSource {
  return sourceOfBytes(path, new TextEncoder().encode(text));
}

const BLOCK_BYTES = 1 << 16;
const [LF, CR] = [0x0a, 0x0d];

// eslint-disable-next-line no-control-regex -- A terminal's colours start with Escape.
const TERMINAL_CODES = /\x1b\[[\d;?]{0,20}[a-z]|[\0\uFEFF]/gi;

interface Block {
  readonly start: number;
  readonly length: number;
  readonly firstLine: number;
}

export class LogText {
  private readonly encoding: Encoding;
  private readonly blocks: Block[] = [];
  private latest: { block: Block; lines: string[] } | undefined;

  constructor(private readonly source: LogSource) {
    this.encoding = encodingOf(source.read(0, BLOCK_BYTES));
  }

  /** Gives each line without its terminal colours. Lines count from 1. */
  forEachLine(
    take: (text: string, line: number) => void,
    progressed?: (fraction: number) => void,
  ): void {
    const { source, blocks } = this;
    blocks.length = 0;
    for (let start = 0, line = 1; start < source.size;) {
      const bytes = source.read(start, BLOCK_BYTES);
      if (bytes.length === 0) return;
      const isLast = start + bytes.length >= source.size;
      const length = isLast ? bytes.length : this.wholeLinesIn(bytes);
      blocks.push({ start, length, firstLine: line });
      const text = this.decode(bytes.subarray(0, length));
      let texts = splitLines(text);
      if (text.search(TERMINAL_CODES) >= 0) texts = texts.map(withoutTerminalCodes);
      for (let i = 0; i < texts.length - 1; i++) take(texts[i]!, line++);
      // This is the file's last line if that has no end, or a part of a line longer than a block.
      if (texts.at(-1)) take(texts.at(-1)!, line);
      start += length;
      progressed?.(start / source.size);
    }
  }

  /** A line that `forEachLine` has passed, as it is in the file. */
  textOf(line: number): string {
    let block = this.latest?.block;
    if (!block || !this.latest?.lines[line - block.firstLine]) {
      block = this.blocks.findLast(({ firstLine }) => firstLine <= line);
      if (!block) return '';
      const bytes = this.source.read(block.start, block.length);
      this.latest = { block, lines: splitLines(this.decode(bytes)) };
    }
    return this.latest.lines[line - block.firstLine] ?? '';
  }

  private decode(bytes: Uint8Array): string {
    return new TextDecoder(this.encoding).decode(bytes);
  }

  /** How many of the bytes are whole lines, or all of them if they have no line end. */
  private wholeLinesIn(bytes: Uint8Array): number {
    const width = this.encoding === 'utf-8' ? 1 : 2;
    const low = this.encoding === 'utf-16be' ? 1 : 0;
    for (let at = bytes.length - width; at >= 0; at -= width) {
      if (width === 2 && bytes[at + 1 - low] !== 0) continue;
      const unit = bytes[at + low];
      // A CR at the very end may be the first half of a CRLF.
      if (unit === LF || (unit === CR && at + width < bytes.length)) return at + width;
    }
    return bytes.length;
  }
}

function withoutTerminalCodes(text: string): string {
  return text.replace(TERMINAL_CODES, '');
}

function splitLines(text: string): string[] {
  return text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
}
