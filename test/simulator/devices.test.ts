import assert from 'node:assert/strict';
import { hexBytes } from '../../server/src/hardware/notation';
import { bytes } from './rig';
import { Wired } from './wired';

describe('the TPM', () => {
  it('sends its wait states, a ready byte, and then the bytes asked for', () => {
    assert.equal(new Wired({ kind: 'tpm' }).ask('83 D40F00', 6), '01 50 10 FC 00 00');
    assert.equal(new Wired({ kind: 'tpm', waits: 2 }).ask('81 D40F01', 6), '00 00 01 10 FC 00');
  });

  it('tells its id in each locality', () => {
    const tpm = new Wired({ kind: 'tpm' });
    for (const locality of '01234') assert.equal(tpm.ask(`81 D4${locality}F00`, 3), '01 50 10');
  });

  it('writes as many bytes as the header says, at the low 16 address bits', () => {
    const tpm = new Wired({ kind: 'tpm', waits: 1 }).send('01 D42044 EE EE 11 22 33');
    assert.equal(hexBytes(tpm.device.memories.array!.read(0x2043, 4)), '00 11 22 00');
    assert.equal(tpm.ask('81 D42044', 4), '00 01 11 22');
    assert.equal(tpm.ask('81 D40044', 4), '00 01 00 00');
  });

  it('queues what is written to a FIFO, piece after piece, for each locality', () => {
    const tpm = new Wired({ kind: 'tpm' }).send('02 D40024 FF 01 02 03', '01 D40024 FF 04 05');
    assert.equal(tpm.ask('80 D41024', 2), '01 00');
    assert.equal(tpm.ask('81 D40024', 3), '01 01 02');
    assert.equal(tpm.ask('83 D40024', 5), '01 03 04 05 00');
  });

  it('answers a read of a FIFO with the replies first', () => {
    const tpm = new Wired({ kind: 'tpm' }).send('00 D40024 FF 77');
    tpm.device.queue!(bytes('AA BB'));
    assert.equal(tpm.ask('81 D40F00', 3), '01 50 10');
    assert.equal(tpm.ask('82 D40024', 4), '01 AA BB 77');
  });

  it('moves up to 64 bytes', () => {
    const tpm = new Wired({ kind: 'tpm' }).send(`3F D40080 FF ${'5A'.repeat(65)}`);
    assert.equal(tpm.ask('BF D40081', 65), `01${' 5A'.repeat(63)} 00`);
  });
});

describe('the stub', () => {
  it('answers each byte with the next reply, across frames, and then with 0x00', () => {
    const stub = new Wired({ kind: 'stub' });
    stub.device.queue!(bytes('01 02 03'));
    assert.equal(stub.ask('AA', 1), '02');
    stub.device.queue!(bytes('04'));
    assert.equal(stub.ask('', 3), '03 04 00');
  });
});
