import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MAX_VALUE, toNumber, valueOf, wordOf } from '../../server/src/hardware/word';

describe('a word', () => {
  it('has the halves of its value, and converts back', () => {
    const property = fc.property(fc.bigInt(0n, MAX_VALUE), (value) => {
      const word = wordOf(value);
      assert.deepEqual(
        [BigInt(word.hi >>> 0), BigInt(word.lo >>> 0), valueOf(word), toNumber(value)],
        [value >> 32n, value & 0xffffffffn, value, Number(value)],
      );
    });
    fc.assert(property, { seed: 1, examples: [[0n], [0xffffffffn], [1n << 32n], [MAX_VALUE]] });
  });
});
