// What every kind of register log comes down to. The readers are in formats/logs.
import { ENGINE_STRIDE, ROOT_CTRL8, scomAddress, type RouteName } from '../../../hardware/board';
import { ROOT_CTRL8_SCOM } from '../../../hardware/fsiBridge';
import { type Word } from '../../../hardware/word';

interface LoggedLine {
  /** Counted from 1. For a command and its answer, it is the command's. */
  readonly line: number;
  /** The line's time stamp, from an arbitrary start. */
  readonly timeNs: number | undefined;
}

/** How an access reached its register. `cfam` is an access to the CFAM itself. */
export type LoggedRoute = Exclude<RouteName, 'sbefifo'> | 'cfam';

export interface AccessEntry extends LoggedLine {
  readonly kind: 'read' | 'write';
  readonly route: LoggedRoute;
  /** A SCOM address, by any route to the controllers, or a CFAM byte address. */
  readonly address: number;
  /** A read has none if the log lacks its answer. A CFAM word is in `lo`. */
  readonly value: Word | undefined;
  /** If a write has one, the other bits keep their value. */
  readonly mask: Word | undefined;
}

export interface DelayEntry extends LoggedLine {
  readonly kind: 'delay';
  readonly ns: number;
}

/** An access that did not take place, or a line that may be an access but cannot be read. */
export interface FaultEntry extends LoggedLine {
  readonly kind: 'failed' | 'unreadable';
  readonly message: string;
}

export type LogEntry = AccessEntry | DelayEntry | FaultEntry;

/** Of an access to a controller's register. */
export function offsetOf({ address }: AccessEntry): number {
  return address % ENGINE_STRIDE;
}

/** What a write leaves in a register that held `old`. */
export function maskedWord({ value, mask }: Pick<AccessEntry, 'value' | 'mask'>, old: Word): Word {
  if (!value || !mask) return value ?? old;
  const merge = (half: 'hi' | 'lo'): number =>
    (value[half] & mask[half]) | (old[half] & ~mask[half]);
  return { hi: merge('hi'), lo: merge('lo') };
}

/** What an access to the port mux leaves in it or finds there, and which of its bits that tells of. */
export function muxChangeOf(
  { route, address, value, mask }: AccessEntry,
  old: number,
): { portMux: number; shownBits: number } | undefined {
  if (!value) return undefined;
  const [addresses, half] =
    route === 'cfam' ? [ROOT_CTRL8, 'lo' as const] : [ROOT_CTRL8_SCOM, 'hi' as const];
  const shownBits = (mask?.[half] ?? ~0) & (address === addresses.value ? ~0 : value[half]);
  const bits = address === addresses.clear ? 0 : value[half];
  return { portMux: ((old & ~shownBits) | (bits & shownBits)) >>> 0, shownBits };
}

/** What a log tells of the time between its accesses. */
export type LogTiming =
  /** Time passes only where the log says so, as in qtest. */
  | { readonly kind: 'exact' }
  | { readonly kind: 'stamps'; readonly resolutionNs: number }
  | { readonly kind: 'none' };

export interface RegisterLog {
  readonly path: string;
  /** What kind of log it is, with an article: `a pdbg session`. */
  readonly title: string;
  readonly isFromQemu: boolean;
  readonly timing: LogTiming;
  readonly entries: LogEntries;
  /** The accesses to other units of the processor, which are not among the entries. */
  readonly otherUnits: { readonly count: number; readonly firstLine: number } | undefined;
  /** It reads the file again, since a log's text is not kept. */
  textOf(line: number): string;
}

const KINDS = ['read', 'write', 'delay', 'failed', 'unreadable'] as const;
const ROUTES = ['scom', 'fsi2spi', 'fsi2pib', 'cfam'] as const;

/** An entry is a row of 32-bit cells. Its time stamp takes the last two. */
const Cell = { tag: 0, line: 1, address: 2, hi: 3, lo: 4, time: 6 } as const;
const ROW_CELLS = 8;
const PAGE_ROWS = 4096;

/** The tag holds the kind in its low byte, the route in the next, and these flags. */
const HAS_VALUE = 1 << 16;
const HAS_MASK = 1 << 17;

/** A list of entries, packed into 32 bytes each, since a log may have millions. */
export class LogEntries {
  length = 0;
  private readonly pages: { cells: Int32Array; times: Float64Array }[] = [];
  private readonly masks = new Map<number, Word>();
  private readonly messages = new Map<number, string>();

  /** Returns its index. */
  push(entry: LogEntry): number {
    if (this.length % PAGE_ROWS === 0) {
      const cells = new Int32Array(PAGE_ROWS * ROW_CELLS);
      this.pages.push({ cells, times: new Float64Array(cells.buffer) });
    }
    this.set(this.length, entry);
    return this.length++;
  }

  set(index: number, entry: LogEntry): void {
    const { cells, times } = this.pages[Math.floor(index / PAGE_ROWS)]!;
    const row = (index % PAGE_ROWS) * ROW_CELLS;
    let tag = KINDS.indexOf(entry.kind);
    cells[row + Cell.address] = 0;
    if ('route' in entry) {
      const { route, address, value, mask } = entry;
      tag |= (ROUTES.indexOf(route) << 8) | (value ? HAS_VALUE : 0) | (mask ? HAS_MASK : 0);
      cells[row + Cell.address] = address;
      cells[row + Cell.hi] = value?.hi ?? 0;
      cells[row + Cell.lo] = value?.lo ?? 0;
      if (mask) this.masks.set(index, mask);
    } else if (entry.kind === 'delay') {
      cells[row + Cell.hi] = entry.ns / 2 ** 32;
      cells[row + Cell.lo] = entry.ns;
    } else {
      this.messages.set(index, entry.message);
    }
    cells[row + Cell.tag] = tag;
    cells[row + Cell.line] = entry.line;
    times[(row + Cell.time) / 2] = entry.timeNs ?? NaN;
  }

  /** `index` must be below `length`. */
  at(index: number): LogEntry {
    const { cells, times } = this.pages[Math.floor(index / PAGE_ROWS)]!;
    const row = (index % PAGE_ROWS) * ROW_CELLS;
    const tag = cells[row + Cell.tag]!;
    const kind = KINDS[tag & 0xff]!;
    const line = cells[row + Cell.line]!;
    const time = times[(row + Cell.time) / 2]!;
    const timeNs = Number.isNaN(time) ? undefined : time;
    const hi = cells[row + Cell.hi]!;
    const lo = cells[row + Cell.lo]!;
    if (kind === 'delay') return { kind, line, timeNs, ns: hi * 2 ** 32 + (lo >>> 0) };
    if (kind === 'failed' || kind === 'unreadable') {
      return { kind, line, timeNs, message: this.messages.get(index)! };
    }
    return {
      kind,
      line,
      timeNs,
      route: ROUTES[(tag >> 8) & 0xff]!,
      address: cells[row + Cell.address]!,
      value: tag & HAS_VALUE ? { hi, lo } : undefined,
      mask: tag & HAS_MASK ? this.masks.get(index) : undefined,
    };
  }

  /**
   * The index of the first access to one of the engine's registers from `start` on, or `length`.
   * It does not look past a line that cannot be read.
   */
  nextOn(engine: number, start: number): number {
    const base = scomAddress(engine, 0);
    for (let index = start; index < this.length; index++) {
      const { cells } = this.pages[Math.floor(index / PAGE_ROWS)]!;
      const row = (index % PAGE_ROWS) * ROW_CELLS;
      if (KINDS[cells[row + Cell.tag]! & 0xff] === 'unreadable') break;
      const offset = cells[row + Cell.address]! - base;
      if (offset >= 0 && offset < ENGINE_STRIDE) return index;
    }
    return this.length;
  }

  *[Symbol.iterator](): Generator<LogEntry> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}
