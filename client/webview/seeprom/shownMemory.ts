// The bytes that the grid shows, with all that it marks in them.
import { useMemo } from 'preact/hooks';
import { rangeHolds, type ByteRange } from '../../../server/src/hardware/imageLayout';
import { hex } from '../../../server/src/hardware/notation';
import type { ReadOnlyRange, SpaceUpdate, Watch } from '../../../server/src/protocol/panelsSeeprom';
import { bytesAt } from '../../src/panels/chips';

export interface ShownMemory {
  /** A live chip's memory, or an image file. */
  source: 'run' | 'file';
  size: number;
  now: Uint8Array;
  atLastStop: Uint8Array;
  /** For a file, the bytes as they were last saved. */
  atStart: Uint8Array;
  protectedRanges: ReadOnlyRange[];
  lastRead: ByteRange[];
  deviceAddress?: number;
  watches: Watch[];
}

export function useChipMemory(space: SpaceUpdate, watches: Watch[]): ShownMemory {
  const { atStart, atLastStop, now } = space.patches;
  return {
    ...space,
    source: 'run',
    now: useMemo(() => bytesAt(space, 'now'), [atStart, now]),
    atLastStop: useMemo(() => bytesAt(space, 'atLastStop'), [atStart, atLastStop]),
    atStart: useMemo(() => bytesAt(space, 'atStart'), [atStart]),
    watches: watches.filter(({ memoryReference }) => memoryReference === space.memoryReference),
  };
}

export function fileMemory(now: Uint8Array, saved: Uint8Array): ShownMemory {
  const marks = { protectedRanges: [], lastRead: [], watches: [] };
  return { source: 'file', size: now.length, now, atLastStop: now, atStart: saved, ...marks };
}

export function watchedRange({ offset, count }: Watch): ByteRange {
  return { start: offset, end: offset + count };
}

/** What is true of a byte. The names are those of the style sheet's classes. */
interface Marks {
  /** Changed since the last stop. */
  recent: boolean;
  read: boolean;
  /** Changed since the start, or since the file was saved. */
  changed: boolean;
  device: boolean;
  locked: boolean;
  watched: boolean;
}

function factsAt(memory: ShownMemory, address: number): Marks {
  const here = (range: ByteRange): boolean => rangeHolds(range, address);
  return {
    recent: memory.now[address] !== memory.atLastStop[address],
    read: memory.lastRead.some(here),
    changed: memory.now[address] !== memory.atStart[address],
    device: memory.deviceAddress === address,
    locked: memory.protectedRanges.some(here),
    watched: memory.watches.map(watchedRange).some(here),
  };
}

/** A byte shows only the first of `recent`, `read` and `changed`. Its tooltip tells them all. */
export function marksAt(memory: ShownMemory, address: number): Marks {
  const facts = factsAt(memory, address);
  const { recent, read, changed } = facts;
  return { ...facts, read: read && !recent, changed: changed && !recent && !read };
}

/** All that is true of a byte in words, for its tooltip and for a screen reader. */
export function remarksAt(memory: ShownMemory, address: number): string[] {
  const { recent, changed, read, device, watched } = factsAt(memory, address);
  const protection = memory.protectedRanges.find((range) => rangeHolds(range, address));
  const start = memory.source === 'run' ? 'at the start' : 'when last saved';
  const remarks = [
    recent && `was ${hex(memory.atLastStop[address]!, 2)} at the last stop`,
    changed && `was ${hex(memory.atStart[address]!, 2)} ${start}`,
    read && 'last read',
    device && "the device's address",
    protection?.reason,
    watched && 'data breakpoint',
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}
