import assert from 'node:assert/strict';
import { editedSpan, spanOf, type ByteEdit } from '../../client/src/panels/byteEdit';
import { addCheckBytes } from '../../server/src/hardware/ecc';

const words = (text: string) => Buffer.from(addCheckBytes(Buffer.from(text)));

function edited(memory: Buffer, edit: ByteEdit) {
  const { start, end } = spanOf(edit, memory.length);
  const result = Buffer.from(memory);
  result.set(editedSpan(edit, memory.subarray(start, end), start), start);
  return result;
}

describe('an edit that keeps check bytes right', () => {
  const write = (memory: Buffer, offset: number, text: string, wordOrigin = 0) =>
    edited(memory, { type: 'write', offset, bytes: [...Buffer.from(text)], wordOrigin });

  it('mends each word that it touches', () => {
    assert.deepEqual(write(words('0123456789abcdef'), 7, 'X_Y'), words('0123456XY9abcdef'));
  });

  it('counts words from their origin', () => {
    const shifted = (text: string) => Buffer.concat([Buffer.of(1), words(text)]);
    assert.deepEqual(write(shifted('01234567'), 1, 'X', 1), shifted('X1234567'));
  });

  it('corrects a bad bit in the word, and does not make it good data', () => {
    const memory = words('01234567');
    memory[5] ^= 0x40;
    assert.deepEqual(write(memory, 0, 'X'), words('X1234567'));
  });

  it('takes a check byte alone as it is typed', () => {
    assert.equal(write(words('01234567'), 8, '!').toString(), '01234567!');
  });
});
