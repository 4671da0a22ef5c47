import type { MemorySpace } from '../events';
import type { Memory } from '../memory';

/** A device sees three things, and knows nothing of the controller. */
export interface SpiDevice {
  /** What messages call it. */
  readonly title: string;
  readonly maxSckMHz: number;
  /** Its memories, which `peek`, `poke` and the debugger reach without bus traffic. */
  readonly memories: Partial<Record<MemorySpace, Memory>>;

  select(): void;
  exchange(mosi: number): number;
  deselect(): void;
}
