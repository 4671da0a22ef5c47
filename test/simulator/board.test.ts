// What the board tells its listener, and what it counts for the runtime and the views.
import assert from 'node:assert/strict';
import { registerNameAt } from '../../server/src/hardware/registers';
import { ECC_OFF, Rig, started, WORD } from './rig';
import { Seeprom } from '../../server/src/simulator/devices/seeprom/chip';

const COMMAND = 0x1131100000000000n;

describe('the board', () => {
  it('carries a write and a read to the SEEPROM, and tells each event in order', () => {
    const rig = new Rig()
      .write('clock', ECC_OFF)
      .write('seq', COMMAND)
      .write('tdr', 0x06n << 56n);
    rig.write('seq', 0x1136100000000000n);
    const events: string[] = [];
    rig.board.listener = {
      registerTouched: (_, offset, access) => events.push(`${access} ${registerNameAt(offset)}`),
      selected: (engine, line) => events.push(`select ${engine}.${line}`),
      shifted: ({ length }) => events.push(`shift ${length}`),
      memoryTouched: ({ access, address, length }) =>
        events.push(`${access} ${length} at ${address}`),
      deselected: () => events.push('deselect'),
    };
    rig.write('tdr', 0x02000010aabb0000n);
    rig.board.spend(5_000_000);
    assert.equal(
      rig
        .write('seq', 0x1134421000000000n)
        .write('tdr', 0x03000010n << 32n)
        .read('rdr'),
      0xaabbn,
    );
    assert.equal(
      events.join(', '),
      'write tdr, select 2.1, shift 6, write 2 at 16, deselect, write seq, ' +
        'write tdr, select 2.1, shift 4, read 1 at 16, read 1 at 17, shift 2, deselect, read rdr',
    );
    const device = rig.controller.bus.devices[0];
    assert.ok(device instanceof Seeprom);
    assert.deepEqual(device.state.lastRead, { space: 'array', address: 16, length: 2 });
  });

  it('ends a frame when another line is selected, and at a reset', () => {
    const switched = new Rig().write('seq', 0x1131120000000000n).write('tdr', 0x06n << 56n);
    const reset = new Rig().write('seq', 0x1131000000000000n).write('tdr', 0x06n << 56n);
    reset.write('clock', 0x0344005000000000n).write('clock', 0x034400a000000000n);
    for (const { controller } of [switched, reset]) {
      const device = controller.bus.devices[0];
      assert.equal(device instanceof Seeprom && device.status, 0x0200);
    }
  });

  it('lets no device hear what is shifted after `deselect`', () => {
    const rig = started('11 31 10 41');
    assert.deepEqual([rig.read('rdr'), rig.frames], [0n, ['A0']]);
  });

  it('warns of a fast clock once in each frame', () => {
    const rig = new Rig().write('clock', 0x0040000200000000n).write('seq', COMMAND);
    assert.deepEqual(rig.write('tdr', 0x06n << 56n).write('tdr', 0x06n << 56n).codes, [
      'clock-too-fast',
      'clock-too-fast',
    ]);
  });

  it('takes 100 ns for a read by SCOM', () => {
    const rig = new Rig();
    rig.read('status');
    assert.equal(rig.board.state.timeNs, 100);
  });

  it('counts the bytes that leave each TDR word and enter each RDR word', () => {
    const rig = started('11 36 49 32 10', { clock: 0x0344000400000000n });
    const { state } = rig.controller;
    assert.deepEqual(
      [state.tdrBytesTaken, state.rdrBytesDelivered, state.stall],
      [6, 8, 'needs-tdr'],
    );
    rig.write('tdr', WORD);
    assert.deepEqual([state.tdrBytesTaken, state.stall], [2, undefined]);
  });
});
