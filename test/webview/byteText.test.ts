import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  bytesOf,
  COPY_FORMATS,
  integerOf,
  parseBytes,
  parseHex,
  parsePattern,
} from '../../client/webview/seeprom/byteText';

const SEEDED = { seed: 1, numRuns: 200 };

describe('bytes as text in the SEEPROM panel', () => {
  it('pastes whatever it copies', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 40, size: 'max' }), (bytes) => {
        for (const format of Object.values(COPY_FORMATS)) {
          assert.deepEqual(parseBytes(format(bytes)), bytes);
        }
      }),
      SEEDED,
    );
  });

  it('breaks a long C array into lines', () => {
    assert.equal(
      COPY_FORMATS.c(new Uint8Array(13).fill(10)),
      `{\n    ${'0x0A, '.repeat(12).trim()}\n    0x0A\n}`,
    );
  });

  it('writes back the bytes that a value was read from, in either order', () => {
    const orders = fc.constantFrom('big', 'little');
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 8 }), orders, (bytes, order) => {
        assert.deepEqual(bytesOf(integerOf(bytes, order), bytes.length, order), [...bytes]);
      }),
      SEEDED,
    );
    assert.equal(bytesOf(0x100n, 1, 'big'), undefined);
  });

  it('reads an address in hex, however it is written', () => {
    for (const text of ['100', '0x100', ' 0X00_0100 ', '00 01 00']) {
      assert.equal(parseHex(text), 0x100n);
    }
    for (const text of ['', '0x', '-1', '1g']) assert.equal(parseHex(text), undefined);
  });

  it('searches for bytes where it can, and for text otherwise', () => {
    const found = (text) => Buffer.from(parsePattern(text).bytes).toString('hex');
    assert.equal(found('face'), 'face');
    assert.equal(found('"face"'), '66616365');
    assert.equal(found('abc'), '616263');
    assert.equal(found('é'), 'c3a9');
    assert.equal(found(' '), '20');
  });
});
