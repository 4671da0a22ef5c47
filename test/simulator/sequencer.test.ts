import assert from 'node:assert/strict';
import { OPCODES_PER_ACCESS } from '../../server/src/simulator/system';
import { bytes, started, WORD } from './rig';

describe('the sequencer', () => {
  it('stays on `stop`, whatever its operand, and leaves the device selected', () => {
    const rig = started('11 31 05 31');
    assert.equal(rig.status, 'idle, idle, 2');
    assert.deepEqual(rig.write('tdr', WORD).frames, ['A0 A0']);
    assert.equal(rig.controller.bus.state.selected, 1);
  });

  it('ends at index 0 after running past index 7, even from an N1', () => {
    assert.equal(started('11 C0 C0 C0 C0 C0 C0 31').status, 'idle, idle, 0');
  });

  it('does nothing for `transfer_tdr` and unknown opcodes', () => {
    const rig = started('C1 20 55 70 8F 99 A0 B0');
    assert.equal(rig.status, 'idle, idle, 0, tdrFull');
    assert.deepEqual([rig.frames, rig.notices], [[], []]);
  });

  it('starts a frame at `select`, unless that line is asserted already', () => {
    const rig = started('11 31 11 31 10 11 31 12')
      .write('tdr', 1n << 56n)
      .write('tdr', 2n << 56n);
    assert.deepEqual(rig.frames, ['A0 01', '02', '']);
    assert.deepEqual(rig.codes, ['no-device']);
  });

  it('stalls until TDR is full, and goes on from where it stood', () => {
    const rig = started('11 32 33 10');
    assert.equal(rig.status, 'execute, wait, 2');
    assert.equal(rig.write('tdr', 0x0102030000000000n).status, 'idle, idle, 4');
    assert.deepEqual(rig.frames, ['A0 A1 01 02 03']);
  });

  it('stalls until RDR is empty, and gives the host the word from before it goes on', () => {
    const rig = started('11 31 41 41 10');
    assert.equal(rig.status, 'execute, wait, 3, rdrFull');
    assert.equal(rig.read('rdr'), 0x02n);
    assert.equal(rig.status, 'idle, idle, 5, rdrFull');
  });

  it('reads `seq`, `counter` and the ECC mode afresh for each opcode', () => {
    const rig = started('11 31 31 10');
    rig.write('seq', 0x0000304910000000n).write('counter', 0x1000000000002000n);
    rig.write('clock', 0x0344000400000000n).write('tdr', WORD);
    assert.deepEqual(rig.frames, [`A0 A0 A1${' FF'.repeat(9)}`]);
  });

  for (const [mistake, opcodes, status] of [
    ['an N1 with nothing selected', '31', 'execute, idle, 0, tdrFull'],
    ['an N1 after `deselect`', '11 10 31', 'execute, done, 2, tdrFull'],
    ['an N2 with no N1', '11 41', 'execute, start, 1, tdrFull'],
    ['an N2 with no N1 since the last `select`', '11 31 11 41', 'execute, start, 3'],
    ['a `bne_rdr` past index 7', '11 68', 'execute, start, 1, tdrFull'],
    ['a `bne_inc1` past index 7, not taken', '11 E8', 'execute, start, 1, tdrFull'],
    ['a `bne_inc2` past index 7, not taken', '11 FF', 'execute, start, 1, tdrFull'],
  ]) {
    it(`halts on ${mistake}`, () => {
      const rig = started(opcodes);
      assert.equal(rig.status, `${status}, sequencerError`);
      assert.deepEqual(rig.codes, ['sequencer-error']);
    });
  }

  it('is not woken from a halt by reading RDR', () => {
    const rig = started('11 31 41 E8').write('seq', 0n);
    rig.read('rdr');
    assert.equal(rig.status, 'execute, shift N2, 3, sequencerError');
  });

  it('runs at most 100,000 opcodes for an access, and goes on at the next', () => {
    const rig = started('11 31 41 62', { mm: 0xffff0000n, replies: new Uint8Array() });
    const { sent } = rig.controller.bus.state;
    assert.equal(sent.length, OPCODES_PER_ACCESS / 2);
    assert.match(rig.status, /^execute/);
    rig.read('status');
    assert.equal(sent.length, 100_000);
  });
});

describe('a counted loop', () => {
  for (const [opcode, counter] of [
    ['E2', 0x0000000200000000n],
    ['F2', 0x0000000002000000n],
  ] as const) {
    it(`with ${opcode} runs its compare value + 1 times, and again in the next run`, () => {
      const rig = started(`11 31 41 ${opcode} 10`, { counter: counter | 0x400n }).write(
        'tdr',
        WORD,
      );
      assert.deepEqual(rig.frames, ['A0 FF FF FF', 'A0 FF FF FF']);
    });
  }

  it('keeps its counter when it falls through', () => {
    const rig = started('11 31 41 E2 F2 10', { counter: 0x0000000201000400n });
    assert.deepEqual(rig.frames, ['A0 FF FF FF FF']);
  });

  it('counts in 8 bits', () => {
    const rig = started('11 31 E1 10', { counter: 0x0000000500000000n }).write('counter', 0n);
    for (let word = 0; word < 255; word++) rig.write('tdr', WORD);
    assert.equal(rig.status, 'execute, wait, 1');
    assert.equal(rig.write('tdr', WORD).status, 'idle, idle, 4');
  });
});

describe('bne_rdr', () => {
  it('stalls until RDR is full', () => {
    assert.equal(started('11 31 61').status, 'execute, wait, 2');
  });

  it('empties RDR, and branches until its low 16 bits match', () => {
    const rig = started('11 31 41 62 10', { mm: 0x03040000n });
    assert.deepEqual(rig.frames, ['A0 FF FF FF']);
    assert.equal(rig.status, 'idle, idle, 5');
  });

  it('on qemu counts only the misses since the last match', () => {
    const replies = bytes(`${'00'.repeat(15)}01`.repeat(2));
    const rig = started('11 31 41 62 10', { target: 'qemu', mm: 0x0001ff00n, replies });
    assert.equal(rig.write('tdr', WORD).status, 'idle, idle, 5');
  });

  it('ignores the bits that are 1 in the mask', () => {
    const rig = started('11 31 41 62 10', { mm: 0xff01fffen, replies: bytes('00 FE 10 57 00') });
    assert.deepEqual(rig.frames, ['A0 FF FF FF']);
  });
});
