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

  /** Reads a few bytes without making an array for them. After the last byte comes the first. */
  copyTo(target: Uint8Array, address: number, length: number): void {
    const chunk = this.chunks[(address / CHUNK_BYTES) | 0]!;
    const within = address % CHUNK_BYTES;
    const inChunk = Math.min(length, chunk.length - within);
    for (let i = 0; i < inChunk; i++) target[i] = chunk[within + i]!;
    for (let i = inChunk; i < length; i++) target[i] = this.byteAt((address + i) % this.size);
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

  /** The numbers of the pages that differ from another's. `pageBytes` is a power of two up to 4096. */
  changedPages(other: Memory, pageBytes: number): number[] {
    const pages: number[] = [];
    for (const [index, mine] of this.chunks.entries()) {
      const theirs = other.chunks[index]!;
      for (let start = 0; mine !== theirs && start < mine.length; start += pageBytes) {
        let i = start;
        while (i < start + pageBytes && mine[i] === theirs[i]) i++;
        if (i < start + pageBytes) pages.push((index * CHUNK_BYTES + start) / pageBytes);
      }
    }
    return pages;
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
