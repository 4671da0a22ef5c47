import fs from 'node:fs';
import { reasonFor } from '../node/readFile';
import { UsageError } from './status';

const PIECE_BYTES = 1 << 18;

/** Each piece lasts until the next is asked for. Blocking reads are faster than Node's stream. */
export async function* standardInput(): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(PIECE_BYTES);
  try {
    for (let length; (length = fs.readSync(0, buffer)) > 0;) yield buffer.subarray(0, length);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // `readSync` cannot wait for a non-blocking input, but Node's stream can.
    if (code === 'EAGAIN') yield* process.stdin as AsyncIterable<Buffer>;
    else if (code !== 'EOF')
      throw new UsageError(`Cannot read standard input: ${reasonFor(error)}.`);
  }
}
