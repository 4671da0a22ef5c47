import assert from 'node:assert/strict';
import { LITERAL_64, sequenceInLiteral } from '../../server/src/protocol/sequenceLiteral';
import { records } from '../conformance/records';

const sequencesIn = (code: string) =>
  [...code.matchAll(LITERAL_64)].flatMap(([, digits]) => sequenceInLiteral(digits!) ?? []);

describe('sequences in C code', () => {
  it('knows each sequence that firmware uses', () => {
    for (const { seq } of records<{ seq: string | null }>('firmware-transactions.jsonl')) {
      if (seq) assert.deepEqual(sequencesIn(`${seq}ULL`), [{ seq, isTemplate: false }]);
    }
  });

  it('takes a leading 0x10 for a select', () => {
    assert.deepEqual(sequencesIn('#define TPM_READ 0x1034416248E41000ULL'), [
      { seq: '0x1134416248E41000', isTemplate: true },
    ]);
  });

  for (const code of [
    '0x1131000000000000',
    'x = 0x113438e200000000ull;',
    'f(0X113448E910000000UL)',
    "0x1148'1000'0000'0000",
    'UINT64_C(0x1234481000000000)',
  ]) {
    it(`finds one in ${code}`, () => assert.equal(sequencesIn(code).length, 1));
  }

  for (const code of [
    '0x0000000000000000',
    '0x1000000000000000ULL',
    '0x1010101010101010',
    '0x1111111111111111',
    '0x1122334455667788',
    '0x1234000000000000',
    '0x1234567890ABCDEF',
    '0x1030000000000000',
    '0x1134000000000010',
    '0x8001001000000000',
    '0xFFFFFFFFFFFFFFFF',
    '0x11344810',
    '0x11344810000000000',
    'reg_0x1134481000000000',
  ]) {
    it(`finds none in ${code}`, () => assert.deepEqual(sequencesIn(code), []));
  }
});
