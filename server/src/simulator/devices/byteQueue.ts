// Bytes that wait for a device to send them. The queue is plain data, so snapshots can copy it.
import { concatBytes } from '../../hardware/bytes';
import { appendByte, clearByteLog, emptyByteLog, loggedBytes, type ByteLog } from '../byteLog';

export interface ByteQueue {
  /** The oldest bytes, of which those before `next` have been taken. */
  front: Uint8Array;
  next: number;
  /** Single bytes collect here, so that adding one does not copy the rest. */
  readonly back: ByteLog;
}

export function emptyByteQueue(): ByteQueue {
  return { front: new Uint8Array(), next: 0, back: emptyByteLog() };
}

export function queuedBytes({ front, next, back }: ByteQueue): Uint8Array {
  return concatBytes(front.subarray(next), loggedBytes(back));
}

export function enqueueByte(queue: ByteQueue, byte: number): void {
  appendByte(queue.back, byte);
}

/** Gives how many bytes now wait. */
export function enqueue(queue: ByteQueue, bytes: Uint8Array): number {
  replaceContents(queue, concatBytes(queuedBytes(queue), bytes));
  return queue.front.length;
}

export function dequeue(queue: ByteQueue): number | undefined {
  if (queue.next === queue.front.length) {
    if (queue.back.length === 0) return undefined;
    replaceContents(queue, loggedBytes(queue.back));
  }
  return queue.front[queue.next++];
}

function replaceContents(queue: ByteQueue, bytes: Uint8Array): void {
  queue.front = bytes;
  queue.next = 0;
  clearByteLog(queue.back);
}
