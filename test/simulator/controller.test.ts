import assert from 'node:assert/strict';
import { REGISTERS } from '../../server/src/hardware/registers';
import type { TargetName } from '../../server/src/hardware/targets';
import { ALL_ONES, valueOf, ZERO } from '../../server/src/hardware/word';
import { bytes, ECC_OFF, Rig, started, WORD } from './rig';

function nonZeroRegisters({ controller }: Rig) {
  const values = REGISTERS.map(({ name, offset }) => [name, valueOf(controller.peek(offset))]);
  return Object.fromEntries(values.filter(([, value]) => value));
}

describe('the registers', () => {
  it('store what is written, and start nothing', () => {
    for (const name of ['error', 'counter', 'clock', 'mm', 'rdr', 'seq'] as const) {
      const rig = new Rig().write(name, WORD);
      assert.equal(rig.status, 'idle, idle, 0');
      assert.equal(rig.read(name), WORD);
    }
  });

  it('store what is written to `config`, where no lock is modelled', () => {
    assert.equal(new Rig({ target: 'qemu' }).write('config', WORD).read('config'), WORD);
  });

  it('keep TDR after it has gone out', () => {
    assert.equal(started('11 38 10').read('tdr'), WORD);
  });

  it('read as all ones at any other offset, and ignore writes there', () => {
    const rig = new Rig();
    for (let offset = 9; offset < 0x20; offset++) {
      rig.link.write(2, offset, ZERO);
      assert.deepEqual(rig.link.read(2, offset), ALL_ONES);
    }
    assert.deepEqual(nonZeroRegisters(rig), nonZeroRegisters(new Rig()));
  });

  it('work the same when locked, and with error injection and loopback on', () => {
    const rig = started('11 31 31 41 10', { clock: ECC_OFF | 0x08000000n });
    rig.write('config', 0xc800000000000000n).write('error', WORD).write('tdr', WORD);
    assert.equal(rig.read('rdr'), 0x03n);
  });

  it('belong to one of six engines, each with its device on select 1', () => {
    const { board } = new Rig().write('mm', 1n);
    assert.deepEqual(
      board.controllers.map(
        (engine) => `${engine.bus.deviceOn(1)?.kind.name} ${valueOf(engine.peek(4))}`,
      ),
      ['seeprom 0', 'seeprom 0', 'seeprom 1', 'seeprom 0', 'tpm 0', 'undefined 0'],
    );
  });
});

/** One row of the table of targets. `p10_secure` does as `p10` does. */
function differ<T>(
  rule: string,
  observe: (target: TargetName) => T,
  expected: { p10: T; qemu: T },
) {
  it(rule, () => {
    assert.deepEqual({ p10: observe('p10'), qemu: observe('qemu') }, expected);
    assert.deepEqual(observe('p10_secure'), expected.p10);
  });
}

describe('the targets differ in', () => {
  differ('the registers at start', (target) => nonZeroRegisters(new Rig({ target })), {
    p10: { clock: 0x0344000000000000n, seq: 0x1134491000000000n, status: 0x0001001000000000n },
    qemu: {},
  });

  differ('whether the first N1 needs a `select`', (target) => started('31', { target }).status, {
    p10: 'execute, idle, 0, tdrFull, sequencerError',
    qemu: 'idle, idle, 1',
  });

  differ(
    'the masks that `select` takes',
    (target) =>
      [...'123456789ABCDEF'].filter((mask) =>
        started(`1${mask}`, { target }).status.startsWith('idle'),
      ),
    { p10: ['1', '2', '4', '8'], qemu: ['1'] },
  );

  differ(
    'the flag of a bad `select`',
    (target) => {
      const { status, codes } = started('11 13', { target });
      return [status, ...codes];
    },
    {
      p10: ['execute, idle, 1, tdrFull, selectError', 'sequencer-error'],
      qemu: ['execute, idle, 1, tdrFull', 'sequencer-error'],
    },
  );

  differ(
    'the flag of a sequencer error, and how long it stays',
    (target) => {
      const rig = started('11 31 10 31', { target });
      return [rig.status, rig.write('seq', 0n).write('tdr', 0n).status];
    },
    {
      p10: ['execute, done, 3, sequencerError', 'idle, idle, 3, tdrFull, sequencerError'],
      qemu: ['execute, done, 3, sequencerParity', 'idle, idle, 3, tdrFull'],
    },
  );

  differ(
    'the flags of writing a full TDR and reading an empty RDR',
    (target) => {
      const rig = started('00', { target }).write('tdr', 1n).write('rdr', 2n);
      return [rig.read('tdr'), rig.read('rdr'), rig.status, ...rig.codes];
    },
    {
      p10: [
        1n,
        2n,
        'idle, idle, 0, rdrUnderrun, tdrFull, tdrOverrun',
        'tdr-overrun',
        'rdr-underrun',
      ],
      qemu: [1n, 2n, 'idle, idle, 0, tdrFull', 'tdr-overrun', 'rdr-underrun'],
    },
  );

  differ(
    'how long TDR underrun stays',
    (target) => started('11 31 41 10', { target, counter: 0xf00n }).write('tdr', 0n).status,
    { p10: 'idle, idle, 4, rdrFull, tdrUnderrun', qemu: 'idle, idle, 4, rdrFull' },
  );

  differ(
    'what writing `status` does',
    (target) => {
      const rig = started('11 31 41 10 31', { target });
      const values = [0xffffffffffffffffn, 0xf0ffffff00000000n, 0n];
      return values.map((value) =>
        rig.write('status', value).status.replace('execute, done, 4', ''),
      );
    },
    {
      p10: [', rdrFull, sequencerError', ', rdrFull', ''],
      qemu: [
        ', rdrFull, rdrOverrun, tdrOverrun, sequencerParity',
        ', rdrFull, rdrOverrun, sequencerParity',
        ', rdrFull, sequencerParity',
      ],
    },
  );

  differ(
    'what reset control does',
    (target) => {
      const rig = started('11 31 41 41 10', { target });
      rig.write('clock', 0x034400a200000000n);
      const afterOneStep = rig.status;
      rig.write('clock', 0x0344005200000000n).write('clock', 0x034400a200000000n);
      return [
        afterOneStep,
        rig.status,
        rig.controller.bus.state.selected,
        rig.read('clock'),
        rig.read('seq'),
      ];
    },
    {
      p10: [
        'execute, wait, 3, rdrFull',
        'idle, idle, 0, rdrFull',
        0,
        0x034400a200000000n,
        0x1131414110000000n,
      ],
      qemu: [
        'execute, wait, 3, rdrFull',
        'execute, wait, 3, rdrFull',
        1,
        0x0084000000000000n,
        0x1131414110000000n,
      ],
    },
  );

  differ(
    'how often `bne_rdr` may miss',
    (target) => {
      const replies = bytes(`${'00'.repeat(18)}01`);
      const rig = started('11 31 41 62 10', { target, mm: 0x0001ff00n, replies });
      const seen = [];
      for (; rig.status.startsWith('execute'); rig.write('tdr', 0n)) {
        seen.push(`${rig.controller.bus.state.sent.length - 1} misses: ${rig.status}`);
      }
      return seen;
    },
    {
      p10: [],
      qemu: ['16 misses: execute, shift N2, 2', '17 misses: execute, shift N2, 2, tdrFull'],
    },
  );

  differ(
    'time: 100 ns an access, and 8 periods of SCK a byte',
    (target) => Math.round(started('11 38 10', { target }).board.state.timeNs),
    { p10: Math.round(5 * 100 + (64 * 2 * 0x35 * 1000) / 533.25), qemu: 0 },
  );

  differ(
    'whether a clock can be too fast',
    (target) =>
      new Rig({ target })
        .write('clock', 0x0040000200000000n)
        .write('seq', 0x1131451000000000n)
        .write('tdr', 0x9fn << 56n).codes,
    { p10: ['clock-too-fast'], qemu: [] },
  );
});

describe('p10_secure', () => {
  for (const opcode of ['E1', 'F1']) {
    it(`refuses the counted loop ${opcode}`, () => {
      const rig = started(`11 31 ${opcode} 10`, { target: 'p10_secure' });
      assert.deepEqual([rig.status, rig.codes], ['execute, shift N1, 2', ['secure-loop']]);
    });
  }
});

describe('SCK', () => {
  const clock = (divider: number) => (BigInt(divider) << 52n) | 0x200000000n;

  for (const [device, engine, via, advised, least] of [
    ['a SEEPROM', 2, 'scom', 0x21, 0x20],
    ['a SEEPROM', 2, 'sbefifo', 0x21, 0x20],
    ['a SEEPROM', 2, 'fsi2spi', 0x0c, 0x0c],
    ['the TPM', 4, 'scom', 0x0b, 0x0a],
  ] as const) {
    it(`may be 2% too fast: a divider of ${least} for ${device} through ${via}`, () => {
      const rig = Object.assign(new Rig({ via }), { engine }).write('seq', 0x1131313131100000n);
      rig.write('clock', clock(least)).write('tdr', 0x03n << 56n);
      assert.deepEqual(rig.codes, []);
      rig
        .write('clock', clock(least - 1))
        .write('tdr', 0n)
        .write('tdr', 0n);
      assert.deepEqual(rig.codes, ['clock-too-fast']);
      assert.match(
        rig.notices[0].message,
        new RegExp(`to 0x0*${advised.toString(16)} or more`, 'i'),
      );
    });
  }
});
