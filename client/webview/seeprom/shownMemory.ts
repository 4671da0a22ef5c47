// One memory of one chip, with all that the panel marks in it.
import { useMemo } from 'preact/hooks';
import { hex } from '../../../server/src/protocol/panelsFacts';
import type { ByteRange, SpaceUpdate, Watch } from '../../../server/src/protocol/panelsSeeprom';
import { bytesAt } from '../../src/panels/chips';
import { holds } from './selection';

export interface ShownMemory extends SpaceUpdate {
  now: Uint8Array;
  atLastStop: Uint8Array;
  atStart: Uint8Array;
  watches: Watch[];
}

/** The names are those of the style sheet's classes. */
export interface Marks {
  /** Changed since the last stop. */
  recent: boolean;
  /** Changed since the start. */
  changed: boolean;
  read: boolean;
  device: boolean;
  locked: boolean;
  watched: boolean;
}

export function useShownMemory(space: SpaceUpdate, watches: Watch[]): ShownMemory {
  const { atStart, atLastStop, now } = space.patches;
  return {
    ...space,
    now: useMemo(() => bytesAt(space, 'now'), [atStart, now]),
    atLastStop: useMemo(() => bytesAt(space, 'atLastStop'), [atStart, atLastStop]),
    atStart: useMemo(() => bytesAt(space, 'atStart'), [atStart]),
    watches: watches.filter(({ memoryReference }) => memoryReference === space.memoryReference),
  };
}

export function watchedRange({ offset, count }: Watch): ByteRange {
  return { start: offset, end: offset + count };
}

export function marksAt(memory: ShownMemory, address: number): Marks {
  const here = (range: ByteRange): boolean => holds(range, address);
  return {
    recent: memory.now[address] !== memory.atLastStop[address],
    changed: memory.now[address] !== memory.atStart[address],
    read: memory.lastRead.some(here),
    device: memory.deviceAddress === address,
    locked: memory.protectedRanges.some(here),
    watched: memory.watches.map(watchedRange).some(here),
  };
}

/** A byte's marks in words, for its tooltip and for a screen reader. */
export function remarksAt(memory: ShownMemory, address: number): string[] {
  const { recent, changed, read, device, watched } = marksAt(memory, address);
  const protection = memory.protectedRanges.find((range) => holds(range, address));
  const remarks = [
    recent && `was ${hex(memory.atLastStop[address]!, 2)} at the last stop`,
    changed && `was ${hex(memory.atStart[address]!, 2)} at the start`,
    read && 'last read',
    device && "the device's address",
    protection?.reason,
    watched && 'data breakpoint',
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}
