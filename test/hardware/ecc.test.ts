import assert from 'node:assert/strict';
import { checkByte, verify } from '../../server/src/hardware/ecc';
import { wordOf } from '../../server/src/hardware/word';

const VECTORS = new Map([
  [0x0000000000000000n, 0x00],
  [0xffffffffffffffffn, 0x00],
  [0x0000000000000001n, 0xc1],
  [0x8000000000000000n, 0xc4],
  [0x0123456789abcdefn, 0xdd],
  [0x584950205345504dn, 0xe7],
]);

const BITS = Array.from({ length: 72 }, (_, bit) => bit);

/** Bit 0 is the top of the word, and 71 the bottom of the check byte. */
function verifyWithFlips(value: bigint, ...flips: number[]) {
  const clean = (value << 8n) | BigInt(VECTORS.get(value)!);
  const stored = flips.reduce((bits, bit) => bits ^ (1n << BigInt(71 - bit)), clean);
  return verify(wordOf(stored >> 8n), Number(stored & 0xffn));
}

describe('ECC', () => {
  for (const [value, check] of VECTORS) {
    describe(`of 0x${value.toString(16)}`, () => {
      it(`is 0x${check.toString(16)}`, () => {
        assert.equal(checkByte(wordOf(value)), check);
        assert.deepEqual(verifyWithFlips(value), { kind: 'clean' });
      });

      it('corrects each of the 72 one-bit errors', () => {
        for (const bit of BITS) {
          assert.deepEqual(verifyWithFlips(value, bit), {
            kind: 'corrected',
            bit,
            word: wordOf(value),
          });
        }
      });

      it('detects each of the 2,556 two-bit errors', () => {
        const pairs = BITS.flatMap((a) => BITS.slice(0, a).map((b) => [a, b]));
        const detected = pairs.filter(
          (pair) => verifyWithFlips(value, ...pair).kind === 'uncorrectable',
        );
        assert.equal(detected.length, 2556);
      });
    });
  }

  it('cannot correct erased memory', () => {
    assert.equal(verify(wordOf(0xffffffffffffffffn), 0xff).kind, 'uncorrectable');
  });
});
