import assert from 'node:assert/strict';
import type { FsiFault } from '../../server/src/hardware/fsi';
import {
  decodeResponse,
  encodeCommand,
  responseText,
  type FsiCommand,
} from '../../server/src/hardware/fsiFrames';
import { hexDigits } from '../../server/src/hardware/notation';
import { Cfam } from '../../server/src/simulator/processor/cfam';
import { FsiSlave } from '../../server/src/simulator/fsi/fsiSlave';
import { Rig } from '../simulator/rig';

const CHIP_ID = 0xc0022dad;
const SCRATCH = 0xc00;

function faulty(kind: FsiFault['kind'], count = 1, frame = 1) {
  return new Rig({ faults: [{ kind, frame, count }] });
}

/** The first word of each frame's meaning: `ABS ACK REL ACK`. */
function traffic(rig: Rig) {
  return rig.details.map(({ meaning }) => /^(?:frame \d+: )?([\w-]+)/.exec(meaning)![1]).join(' ');
}

describe('the FSI link', () => {
  it('tells each frame with its bits, its meaning and its time', () => {
    const rig = new Rig();
    rig.putCfam(0x2ca0, 0xf0000000);
    assert.deepEqual(rig.details, [
      {
        layer: 'fsi',
        direction: 'request',
        timeNs: 0,
        raw: '12005943F0000000B/65',
        meaning: 'frame 1: ABS write 0x2CA0 (mailbox) = 0xF0000000',
      },
      { layer: 'fsi', direction: 'response', timeNs: 810, raw: '102/9', meaning: 'ACK' },
    ]);
  });

  it('takes 106, 94 and 86 clocks for ABS, REL and SAME, reading or writing', () => {
    for (const verb of ['getCfam', 'putCfam'] as const) {
      const rig = new Rig();
      const clocks = [SCRATCH, SCRATCH + 0x14, SCRATCH + 0x14].map((address) => {
        const before = rig.board.state.fsi.fsiClocks;
        rig.link[verb](address, 1);
        return rig.board.state.fsi.fsiClocks - before;
      });
      assert.deepEqual(clocks, [106, 94, 86]);
      assert.equal(traffic(rig), 'ABS ACK REL ACK SAME ACK');
      assert.equal(rig.board.state.timeNs, 2860);
    }
  });

  it("adds the software's time to each access", () => {
    const rig = new Rig({ fsiOverheadNs: 5000 });
    rig.getCfam(0);
    assert.equal(rig.board.state.timeNs, 6060);
  });

  it('counts clocks but no time on qemu', () => {
    const rig = new Rig({ target: 'qemu' });
    rig.getCfam(0);
    assert.deepEqual([rig.board.state.fsi.fsiClocks, rig.board.state.timeNs], [106, 0]);
  });

  it('polls a BUSY slave with D-POLL, for 85 clocks each time', () => {
    const rig = faulty('busy', 2);
    assert.equal(rig.getCfam(0), CHIP_ID);
    assert.equal(traffic(rig), 'ABS BUSY D-POLL BUSY D-POLL ACK');
    assert.equal(rig.board.state.fsi.fsiClocks, 106 + 2 * 85);
  });

  it('resends after ERRC, with the whole address', () => {
    const rig = faulty('crc', 1, 2);
    rig.getCfam(0);
    assert.equal(rig.getCfam(4), 0x8001102c);
    assert.equal(traffic(rig), 'ABS ACK REL ERRC ABS ACK');
    assert.match(rig.details[2].meaning, /with a bad CRC$/);
  });

  it('asks with E-POLL for a response that came with a bad CRC', () => {
    const rig = faulty('response_crc');
    assert.equal(rig.getCfam(0), CHIP_ID);
    assert.equal(traffic(rig), 'ABS ACK E-POLL ACK');
  });

  const recovery = 'ABS ACK REL ACK REL ACK ABS ACK';
  for (const [kind, count, failure] of [
    ['crc', 10, 'ABS ERRC '.repeat(10)],
    ['response_crc', 11, `ABS ACK ${'E-POLL ACK '.repeat(10)}`],
    ['busy', 201, `ABS BUSY ${'D-POLL BUSY '.repeat(200)}TERM ACK `],
  ] as const) {
    it(`gives up after ${count} frames of ${kind}, clears the slave's conditions and retries`, () => {
      const rig = faulty(kind, count);
      assert.equal(rig.getCfam(0), CHIP_ID);
      assert.equal(traffic(rig), failure + recovery);
      assert.deepEqual(rig.notices, []);
    });
  }

  it('recovers with TERM, and failing that with BREAK and SMODE', () => {
    const [mild, severe] = [faulty('crc', 20), faulty('crc', 21)];
    for (const rig of [mild, severe]) assert.equal(rig.getCfam(0), CHIP_ID);
    assert.equal(traffic(mild), `${'ABS ERRC '.repeat(20)}TERM ACK ${recovery}`);
    assert.equal(traffic(severe), `${'ABS ERRC '.repeat(20)}TERM ERRC BREAK ABS ACK ABS ACK`);
    assert.match(severe.details.at(-4)!.meaning, /write 0x0800 \(slave\) = 0xA0FF0800/);
    assert.ok(severe.board.state.fsi.fsiClocks > 16_322);
    assert.equal(severe.board.state.timeNs, 10 * severe.board.state.fsi.fsiClocks + 200_000);
  });

  for (const [kind, cause] of [
    ['crc', /ERRC \(bad command CRC\) 10 times/],
    ['response_crc', /bad CRC after 10 E-POLLs/],
    ['busy', /BUSY after 200 D-POLLs/],
  ] as const) {
    it(`reports a route-error when ${kind} never stops`, () => {
      const rig = faulty(kind, Infinity);
      assert.equal(rig.getCfam(0), 0xffffffff);
      assert.deepEqual(rig.codes, ['route-error']);
      assert.match(rig.notices[0].message, cause);
    });
  }
});

describe('the CFAM', () => {
  it('has a configuration table', () => {
    const { link } = new Rig();
    link.putCfam(0, 0);
    assert.equal(
      Array.from({ length: 13 }, (_, word) => hexDigits(link.getCfam(4 * word), 8)).join(' '),
      'C0022DAD 8001102C 8001503A 80011067 8001105E 8001000C 80011070 8001123F 8001000C 80011228 80030004 000111C2 00000000',
    );
  });

  it('keeps what is written to SMODE, LLMODE, the scratchpad and the mailbox, and no more', () => {
    const { link } = new Rig();
    assert.equal(link.getCfam(0x800), 0xa0ff0800);
    const kept = [0x400, 0x800, 0x808, 0x814, 0x900, SCRATCH, 0x1800, 0x28e0].filter((address) => {
      link.putCfam(address, 0x89abcdef);
      return link.getCfam(address) === 0x89abcdef;
    });
    assert.deepEqual(kept, [0x800, 0x900, SCRATCH, 0x28e0]);
  });

  for (const [address, message] of [
    [
      0x1400,
      /read of CFAM address 0x1400 failed twice: the slave answers ERRA, since no engine is there/,
    ],
    [0x3800, /ERRA/],
    [0x200000, /ERRA/],
    [0x1007, /not a multiple of 4\..* write 0x101C\./],
    [0x800000, /addresses end at 0x7FFFFF/],
  ] as const) {
    it(`refuses the address 0x${hexDigits(address)}, and goes on working`, () => {
      const rig = new Rig();
      rig.getCfam(address);
      assert.equal(rig.getCfam(0), CHIP_ID);
      assert.deepEqual(rig.codes, ['route-error']);
      assert.match(rig.notices[0].message, message);
    });
  }
});

describe('the FSI slave', () => {
  function answers(...commands: FsiCommand[]) {
    const { board } = new Rig();
    const slave = new FsiSlave(
      board.state.fsi.slave,
      new Cfam(board.state.processor, { access: () => 'bad-address' }, board),
    );
    return commands.map((command) =>
      responseText(decodeResponse(slave.answer(encodeCommand(command), false))),
    );
  }
  const read = { kind: 'ABS', id: 0, address: SCRATCH, size: 4, data: undefined } as const;
  const again = { ...read, kind: 'SAME', address: 0 } as const;

  it('reads and writes bytes and halfwords as parts of a big-endian word', () => {
    assert.deepEqual(
      answers(
        { ...read, data: 0x11223344 },
        { ...read, address: 0xc03, size: 1, data: 0xa5 },
        { ...read, address: 0xc02, size: 2 },
        { ...again, address: 1, size: 1 },
        again,
      ),
      ['ACK', 'ACK', 'ACK 0x33A5', 'ACK 0x22', 'ACK 0x112233A5'],
    );
  });

  it('has no last address at first, for another id, after an error or after TERM', () => {
    assert.deepEqual(answers(again), ['ERRA']);
    assert.equal(answers(read, { ...again, id: 1 }).at(-1), 'ERRA');
    assert.equal(answers(read, { ...read, address: 0x1400 }, again).at(-1), 'ERRA');
    assert.equal(answers(read, { kind: 'TERM', id: 0 }, again).at(-1), 'ERRA');
  });

  it('refuses a D-POLL with nothing pending', () => {
    assert.deepEqual(answers({ kind: 'D-POLL', id: 0 }), ['ERRA']);
  });
});
