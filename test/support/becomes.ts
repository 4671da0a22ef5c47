import assert from 'node:assert/strict';

/** Waits until `read` gives this value. On a busy machine the page may be a moment behind. */
export async function becomes<Value>(read: () => Value | Promise<Value>, expected: Value) {
  for (const deadline = Date.now() + 30_000; ;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}
