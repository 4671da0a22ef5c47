const CHUNK_BYTES = 4096;

/**
 * A device's memory, as an immutable value. A write gives a new `Memory` that shares every
 * untouched chunk with the old, so keeping a past state is free and comparing two is cheap.
 */
export class Memory {
  private constructor(
    readonly size: number,
    private readonly chunks: readonly Uint8Array[],
  ) {}

  static filled(size: number, byte: number): Memory {
    const chunk = new Uint8Array(Math.min(size, CHUNK_BYTES)).fill(byte);
    return new Memory(size, new Array<Uint8Array>(Math.ceil(size / CHUNK_BYTES)).fill(chunk));
  }

  contains(address: number, length: number): boolean {
    return address >= 0 && length >= 0 && address + length <= this.size;
  }

  byteAt(address: number): number {
    return this.chunks[(address / CHUNK_BYTES) | 0]![address % CHUNK_BYTES]!;
  }

  /** The range must be one that the memory `contains`. */
  read(address = 0, length = this.size - address): Uint8Array {
    const bytes = new Uint8Array(length);
    for (const { chunk, within, done, count } of pieces(address, length)) {
      bytes.set(this.chunks[chunk]!.subarray(within, within + count), done);
    }
    return bytes;
  }

  /** The range must be one that the memory `contains`. */
  with(address: number, bytes: Uint8Array): Memory {
    const chunks = [...this.chunks];
    for (const { chunk, within, done, count } of pieces(address, bytes.length)) {
      const copy = chunks[chunk]!.slice();
      copy.set(bytes.subarray(done, done + count), within);
      chunks[chunk] = copy;
    }
    return new Memory(this.size, chunks);
  }

  /** The runs of bytes that differ from those of another memory of this size, in order. */
  differences(other: Memory): { address: number; length: number }[] {
    const runs: { address: number; length: number }[] = [];
    for (const [index, mine] of this.chunks.entries()) {
      const theirs = other.chunks[index]!;
      if (mine === theirs) continue;
      for (let i = 0; i < mine.length; i++) {
        if (mine[i] === theirs[i]) continue;
        const address = index * CHUNK_BYTES + i;
        const last = runs.at(-1);
        if (last && last.address + last.length === address) last.length++;
        else runs.push({ address, length: 1 });
      }
    }
    return runs;
  }
}

interface Piece {
  chunk: number;
  within: number;
  done: number;
  count: number;
}

/** A range of addresses, cut at the chunk boundaries. */
function* pieces(address: number, length: number): Generator<Piece> {
  for (let done = 0; done < length;) {
    const within = (address + done) % CHUNK_BYTES;
    const count = Math.min(CHUNK_BYTES - within, length - done);
    yield { chunk: (address + done - within) / CHUNK_BYTES, within, done, count };
    done += count;
  }
}
