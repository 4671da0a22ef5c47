// Memory-mapped reads, by which the Self Boot Engine (SBE) runs code straight from a SEEPROM.
import { SEEPROM_BYTES } from './seeprom';
import { wordOf } from './word';

export interface MappedWindow {
  readonly name: string;
  readonly base: number;
  /** The primary side's engine, and then the backup's. */
  readonly engines: readonly [number, number];
}

export const MAPPED_WINDOWS: readonly MappedWindow[] = [
  { name: 'boot image', base: 0xff80_0000, engines: [0, 1] },
  { name: 'measurement image', base: 0xff88_0000, engines: [3, 2] },
];

export const WINDOW_BYTES = SEEPROM_BYTES;

/** What `seq` must hold: select, send READ and the address, receive 9 bytes, deselect. */
export const MAPPED_READ = { seq: wordOf(0x1134491000000000n) } as const;

export function windowAt(address: number): MappedWindow | undefined {
  return MAPPED_WINDOWS.find(({ base }) => address >= base && address < base + WINDOW_BYTES);
}
