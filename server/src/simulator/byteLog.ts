// A growing list of bytes that is cheap to append to, and cheap to copy into a snapshot.

const CHUNK_BYTES = 256;
/** It stops growing here, since a frame need never end. */
export const BYTE_LOG_LIMIT = 1 << 20;

/** Full chunks are immutable, and linked from the newest, so that snapshots share them. */
class Chunk {
  constructor(
    readonly bytes: Uint8Array,
    readonly before: Chunk | undefined,
  ) {}
}

export interface ByteLog {
  length: number;
  full: Chunk | undefined;
  readonly tail: number[];
}

export function emptyByteLog(): ByteLog {
  // The tail has its full length from the start, since V8 is slower to store where an array may grow.
  return { length: 0, full: undefined, tail: Array.from({ length: CHUNK_BYTES }, () => 0) };
}

export function clearByteLog(log: ByteLog): void {
  log.length = 0;
  log.full = undefined;
}

export function appendByte(log: ByteLog, byte: number): void {
  if (log.length === BYTE_LOG_LIMIT) return;
  log.tail[log.length++ % CHUNK_BYTES] = byte;
  if (log.length % CHUNK_BYTES === 0) log.full = new Chunk(new Uint8Array(log.tail), log.full);
}

export function appendBytes(log: ByteLog, bytes: Uint8Array, length: number): void {
  const { tail, length: start } = log;
  if (start + length < CHUNK_BYTES) {
    for (let i = 0; i < length; i++) tail[start + i] = bytes[i]!;
    log.length += length;
  } else {
    for (let i = 0; i < length; i++) appendByte(log, bytes[i]!);
  }
}

export function loggedBytes(log: ByteLog): Uint8Array {
  const bytes = new Uint8Array(log.length);
  let start = log.length - (log.length % CHUNK_BYTES);
  bytes.set(log.tail.slice(0, log.length - start), start);
  for (let chunk = log.full; chunk; chunk = chunk.before) {
    start -= CHUNK_BYTES;
    bytes.set(chunk.bytes, start);
  }
  return bytes;
}
