import assert from 'node:assert/strict';
import { dividerFor, registerAt, sckMHz, scomAddress } from '../../server/src/hardware/board';
import { duration, hexBytes, hexWord, listed } from '../../server/src/hardware/notation';
import { opcodeText } from '../../server/src/hardware/opcodes';
import { REGISTERS } from '../../server/src/hardware/registers';
import {
  fieldOf,
  largestValue,
  valueOf,
  withField,
  wordFromBytes,
  wordOf,
  ZERO,
} from '../../server/src/hardware/word';

describe('the register table', () => {
  const layouts = {
    counter: '0-7 8-15 24-31 32-39 48 49 50 51 52 53 54 55',
    config: '0 1-4',
    clock: '0-11 12-19 20 21-23 24-27 28 29-30 31 32-35 36',
    mm: '0-15 16-31 32-47 48-63',
    seq: '0-7 8-15 16-23 24-31 32-39 40-47 48-55 56-63',
    status:
      '0 1 2 4 5 6 8-15 16-27 28-31 32 33 34 35 36 37 38 39 40 41 42 43 44 47 48-49 50 51 52 53 54 55 56 57 58',
  };

  it('has nine registers, by offset', () => {
    const names = REGISTERS.map(({ offset, name }) => `${offset} ${name}`).join(', ');
    assert.equal(
      names,
      '0 error, 1 counter, 2 config, 3 clock, 4 mm, 5 tdr, 6 rdr, 7 seq, 8 status',
    );
  });

  for (const [name, layout] of Object.entries(layouts)) {
    it(`has the fields of ${name}, with bit 0 on top`, () => {
      const { fields } = REGISTERS.find((register) => register.name === name)!;
      const spans = fields.map(({ first, last }) => (first === last ? first : `${first}-${last}`));
      assert.equal(spans.join(' '), layout);
      for (const field of fields) {
        const word = withField(ZERO, field, largestValue(field));
        assert.equal(
          valueOf(word),
          (1n << BigInt(64 - field.first)) - (1n << BigInt(63 - field.last)),
        );
        assert.equal(fieldOf(word, field), largestValue(field));
      }
    });
  }
});

describe('the opcode table', () => {
  it('names each kind of byte', () => {
    const bytes = [0x00, 0x05, 0x10, 0x12, 0x20, 0x30, 0x34, 0x49, 0x62, 0xc0, 0xe0, 0xf7];
    assert.equal(
      bytes.map(opcodeText).join('; '),
      'stop; .byte 0x05; deselect; select 2; .byte 0x20; shift_n1; shift_n1 4; shift_n2 9; ' +
        'bne_rdr 2; transfer_tdr; bne_inc1 0; bne_inc2 7',
    );
  });
});

describe('the board', () => {
  it('has six engines, 0x20 SCOM addresses apart', () => {
    assert.equal(scomAddress(1, 7), 0xc0027);
    assert.deepEqual(registerAt(0xc00bf), { engine: 5, offset: 0x1f });
    assert.equal(registerAt(0xc00c0), undefined);
    assert.equal(registerAt(0xbffff), undefined);
  });

  it('divides SCK from the unit clock', () => {
    assert.equal(sckMHz(200, 4), 20);
    assert.deepEqual([dividerFor(200, 5), dividerFor(200, 8)], [19, 12]);
  });
});

describe('notation', () => {
  it('writes words, bytes, lists and times', () => {
    assert.equal(hexWord(wordOf(0x8000000080000001n)), '0x8000000080000001');
    assert.equal(hexWord(wordFromBytes([1, 2, 3], 1)), '0x0203000000000000');
    assert.equal(hexBytes(Uint8Array.of(0x29, 0xcc, 0), 2), '29 CC … (3 bytes)');
    assert.equal(listed(['a', 'b', 'c']), 'a, b or c');
    assert.deepEqual([100, 3760, 5e6, 2.5e9].map(duration), ['100 ns', '3.76 us', '5 ms', '2.5 s']);
  });
});
