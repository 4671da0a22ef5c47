import type { ByteRange } from '../hardware/imageLayout';

export type ChipSpace = 'array' | 'security';

/** Whole pages as base64, by page number. A later patch overrides an earlier one. */
export type PagePatch = Record<number, string>;

/** Three moments of one memory. `atStart` patches erased memory; the others patch `atStart`. */
export interface MemoryPatches {
  atStart: PagePatch;
  atLastStop: PagePatch;
  now: PagePatch;
}

export interface ReadOnlyRange extends ByteRange {
  reason: string;
}

export interface SpaceUpdate {
  /** For `readMemory`, `writeMemory` and watches. */
  memoryReference: string;
  size: number;
  patches: MemoryPatches;
  protectedRanges: ReadOnlyRange[];
  /** What the latest read command streamed; two ranges if it wrapped. */
  lastRead: ByteRange[];
  /** The device's address counter, if it points into this space. */
  deviceAddress?: number;
}

export interface StatusField {
  name: string;
  value: number;
  meaning: string;
}

export interface PartitionRange extends ByteRange {
  number: number;
  behaviour: string;
}

export interface ChipUpdate {
  engine: number;
  select: number;
  /** Its engine's latest frame went to it. */
  wasSelectedLast: boolean;
  status: StatusField[];
  /** One sentence on which protection scheme is in force. */
  protection: string;
  partitions: PartitionRange[];
  spaces: Record<ChipSpace, SpaceUpdate>;
}

/** A byte range that stops the run when the program reads or writes it over the bus. */
export interface Watch {
  memoryReference: string;
  offset: number;
  count: number;
  access: 'read' | 'write' | 'readWrite';
}

/** A request that makes every restart of this session begin with an image in a memory. */
export const KEEP_IMAGE = 'spiseq/keepImage';

export interface KeepImageArguments {
  memoryReference: string;
  /** The image as base64. Without it, the latest image that was kept for the memory is taken back. */
  data?: string;
}
