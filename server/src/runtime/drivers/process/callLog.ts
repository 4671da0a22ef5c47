import type { Word } from '../../../hardware/word';
import type { CallKind, DriverCall } from './protocol';

const CALLS_PER_CHUNK = 4096;

/** Where each part of a call is among its integers. */
const Slot = { kind: 0, site: 1, address: 2, value: 4, count: 6 } as const;

interface Chunk {
  readonly numbers: Int32Array;
  /** What was poked, by the call's position. */
  readonly payloads: Map<number, Uint8Array>;
}

/** A driver's calls, in order. They are packed, since the debugger keeps millions to go back over. */
export class CallLog {
  length = 0;
  private readonly chunks = new Map<number, Chunk>();

  push({ kind, site, address, value, bytes }: DriverCall): void {
    const position = this.length++;
    const at = Slot.count * (position % CALLS_PER_CHUNK);
    if (at === 0) {
      const numbers = new Int32Array(Slot.count * CALLS_PER_CHUNK);
      this.chunks.set(position / CALLS_PER_CHUNK, { numbers, payloads: new Map() });
    }
    const { numbers, payloads } = this.chunkOf(position);
    numbers[at + Slot.kind] = kind;
    numbers[at + Slot.site] = site;
    numbers[at + Slot.address] = address.hi;
    numbers[at + Slot.address + 1] = address.lo;
    numbers[at + Slot.value] = value.hi;
    numbers[at + Slot.value + 1] = value.lo;
    if (bytes) payloads.set(position, bytes);
  }

  at(position: number): DriverCall {
    const { numbers, payloads } = this.chunkOf(position);
    const at = Slot.count * (position % CALLS_PER_CHUNK);
    return {
      kind: numbers[at + Slot.kind] as CallKind,
      site: numbers[at + Slot.site]!,
      address: wordAt(numbers, at + Slot.address),
      value: wordAt(numbers, at + Slot.value),
      bytes: payloads.size > 0 ? payloads.get(position) : undefined,
    };
  }

  /** Frees the calls before this position, for a run that never goes back. */
  forgetBefore(position: number): void {
    const kept = Math.floor(position / CALLS_PER_CHUNK);
    this.chunks.get(kept)?.payloads.clear();
    for (let number = kept - 1; this.chunks.delete(number);) number--;
  }

  private chunkOf(position: number): Chunk {
    return this.chunks.get(Math.floor(position / CALLS_PER_CHUNK))!;
  }
}

function wordAt(numbers: Int32Array, at: number): Word {
  return { hi: numbers[at]!, lo: numbers[at + 1]! };
}
