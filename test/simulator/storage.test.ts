import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  appendByte,
  BYTE_LOG_LIMIT,
  emptyByteLog,
  loggedBytes,
} from '../../server/src/simulator/byteLog';
import { Memory } from '../../server/src/simulator/memory';

describe('Memory', () => {
  const SIZE = 3 * 4096;

  it('agrees with a plain array, and leaves each earlier value as it was', () => {
    const writes = fc.array(fc.tuple(fc.nat(SIZE), fc.nat(5000), fc.nat(255)), { maxLength: 6 });
    const property = fc.property(writes, (list) => {
      const history = [
        { memory: Memory.filled(SIZE, 0xff), plain: new Uint8Array(SIZE).fill(0xff) },
      ];
      for (const [address, length, seed] of list) {
        const data = new Uint8Array(Math.min(length, SIZE - address)).map((_, i) => seed + i);
        const { memory, plain } = history.at(-1)!;
        history.push({ memory: memory.with(address, data), plain: plain.slice() });
        history.at(-1)!.plain.set(data, address);
      }
      for (const { memory, plain } of history) assert.deepEqual(memory.read(), plain);
    });
    fc.assert(property, { seed: 1 });
  });

  it('copies a few bytes from anywhere, across chunks and round its end', () => {
    const plain = new Uint8Array(SIZE).map((_, i) => i + (i >> 8));
    const memory = Memory.filled(SIZE, 0).with(0, plain);
    for (const address of [0, 4087, 4088, 4095, SIZE - 9, SIZE - 1]) {
      const copy = new Uint8Array(9);
      memory.copyTo(copy, address, 9);
      assert.deepEqual(
        copy,
        copy.map((_, i) => plain[(address + i) % SIZE]),
      );
    }
  });

  it('finds the pages that differ, across chunks', () => {
    const before = Memory.filled(SIZE, 0);
    const after = before.with(4094, Uint8Array.of(1, 1, 1)).with(4096 + 256, Uint8Array.of(0));
    assert.deepEqual(after.changedPages(before, 256), [15, 16]);
  });
});

describe('ByteLog', () => {
  for (const length of [0, 255, 256, 700, BYTE_LOG_LIMIT + 1]) {
    it(`gives back ${length} bytes, up to its limit`, () => {
      const log = emptyByteLog();
      const data = new Uint8Array(length).map((_, i) => i % 251);
      for (const byte of data) appendByte(log, byte);
      assert.deepEqual(loggedBytes(log), data.subarray(0, BYTE_LOG_LIMIT));
    });
  }
});
