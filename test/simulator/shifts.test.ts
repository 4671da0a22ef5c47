import assert from 'node:assert/strict';
import { bytes, started, WORD } from './rig';

const ECC_CHECK = 0x0344000000000000n;
const ECC_DISCARD = 0x0344000400000000n;
const N1 = { reload: 0x8000n, force: 0x4000n, tx: 0x2000n, rx: 0x1000n };
const N2 = { reload: 0x800n, force: 0x400n, tx: 0x200n, rx: 0x100n };
const n1Bits = (bits: bigint) => bits << 56n;
const n2Bits = (bits: bigint) => bits << 48n;
const ALL = 'A0 A1 A2 A3 A4 A5 A6 A7';
const idle = (count: number) => ' FF'.repeat(count);

/** The rule, the opcodes after `select`, the counter, and then what is sent and received. */
type Case = [string, string, bigint, string, bigint | undefined, bigint?];

function check(cases: Case[]) {
  for (const [rule, opcodes, counter, sent, received, clock] of cases) {
    it(rule, () => {
      const rig = started(`11 ${opcodes} 10`, { counter, clock });
      assert.match(rig.status, /^idle/);
      assert.deepEqual(rig.frames, [sent]);
      assert.equal(rig.status.includes('rdrFull') ? rig.read('rdr') : undefined, received);
      assert.deepEqual(rig.notices, []);
    });
  }
}

describe('the length and direction of a shift', () => {
  check([
    ['an N1 transmits M bytes, and an N2 receives M', '32 43', 0n, 'A0 A1 FF FF FF', 0x030405n],
    ['tx and rx count only with force', '31 41', N1.rx | N2.tx, 'A0 FF', 0x02n],
    ['force lets an N1 receive', '32', N1.force | N1.rx, 'FF FF', 0x0102n],
    ['force lets an N1 do both', '32', N1.force | N1.tx | N1.rx, 'A0 A1', 0x0102n],
    ['force with neither only clocks', '32', N1.force, 'FF FF', undefined],
    ['N1 reload has no effect', '31 41', N1.reload, 'A0 FF', 0x02n],
    [
      'M = 0 takes the bit length, rounded up',
      '30 40',
      n1Bits(9n) | n2Bits(1n) | N1.tx | N2.rx,
      'A0 A1 FF',
      0x03n,
    ],
    ['M = 0 takes tx and rx without force', '30 40', n1Bits(8n) | n2Bits(8n), 'FF FF', undefined],
    ['the cap is 8 bytes', '3F 40', n2Bits(255n) | N2.rx, ALL + idle(8), 0x090a0b0c0d0e0f10n],
    [
      'ECC mode 3 is off too',
      '31 49',
      0n,
      `A0${idle(8)}`,
      0x0203040506070809n,
      0x0344000600000000n,
    ],
    [
      'the cap is 9 under ECC, and the ninth byte sent is 0xFF',
      '3F',
      0n,
      `${ALL} FF`,
      undefined,
      ECC_DISCARD,
    ],
    [
      'the ninth byte received is dropped',
      '31 4F',
      0n,
      `A0${idle(9)}`,
      0x0203040506070809n,
      ECC_DISCARD,
    ],
  ]);

  it('a shift of no bytes neither transmits nor receives', () => {
    const rig = started('11 30 40 10', { counter: N1.tx | N1.rx | N2.tx | N2.rx });
    assert.equal(rig.status, 'idle, idle, 4, tdrFull');
    assert.deepEqual(rig.frames, ['']);
  });

  it('an N1 that only receives leaves TDR full, and waits for RDR to be empty', () => {
    const rig = started('11 31 31', { counter: N1.force | N1.rx });
    assert.equal(rig.status, 'execute, wait, 2, rdrFull, tdrFull');
  });

  it('MISO reads 0x00 where nothing drives it', () => {
    const rig = started('12 31 31 42 10').write('rdr', 0xffn).write('tdr', WORD);
    assert.equal(rig.read('rdr'), 0xff0000n);
  });
});

describe('joined shifts', () => {
  const n2Sends = N2.force | N2.tx;
  const n1Both = N1.force | N1.tx | N1.rx;
  check([
    ['the N2 transmits from where the N1 left off', '32 43', n2Sends, 'A0 A1 A2 A3 A4', undefined],
    ['it sends 0xFF past the eighth byte', '36 44', n2Sends, `${ALL} FF FF`, undefined],
    ['it starts at byte 0 if the N1 sent none', '32 41', N1.force | n2Sends, 'FF FF A0', undefined],
    ['any other N2 transmits from byte 0', '32 C0 41 41', n2Sends, 'A0 A1 A0 A0', undefined],
    [
      'so does this one after a branch',
      '32 41 E2',
      n2Sends | (1n << 32n),
      'A0 A1 A2 A0',
      undefined,
    ],
    ['what both receive is delivered as one', '32 41', n1Both, 'A0 A1 FF', 0x010203n],
    ['an N2 that receives nothing still delivers', '32 40', n1Both, 'A0 A1', 0x0102n],
    [
      'held bytes count towards the check byte',
      '34 45',
      n1Both,
      `A0 A1 A2 A3${idle(5)}`,
      0x0102030405060708n,
      ECC_DISCARD,
    ],
  ]);

  it('come apart if the N2 is replaced, or the sequencer reset, while it waits', () => {
    const waiting = () => started('11 31 41 10', { counter: n1Both | N2.reload });
    assert.equal(waiting().write('seq', 0x1131c04110000000n).write('tdr', 0n).read('rdr'), 0x02n);

    const rig = waiting().write('clock', 0x0344005200000000n).write('clock', 0x034400a200000000n);
    rig.write('seq', 0x1131411000000000n).write('counter', 0n).write('tdr', 0n);
    assert.equal(rig.read('rdr'), 0x03n);
  });

  it('need a new N1 after a reset', () => {
    const rig = started('11 31 41 10', { counter: N2.reload });
    rig.write('clock', 0x0344005200000000n).write('clock', 0x034400a200000000n);
    rig.write('seq', 0x4100000000000000n).write('tdr', 0n);
    assert.match(rig.notices.at(-1)!.message, /no `shift_n1`/);
  });

  it('hold what the N1 received while the N2 waits', () => {
    const rig = started('11 31 41 10', { counter: n1Both | N2.reload });
    assert.doesNotMatch(rig.status, /rdrFull/);
    assert.equal(rig.write('tdr', 0n).read('rdr'), 0x0102n);
  });
});

describe('delivery', () => {
  it('shifts into RDR from the right, and keeps the older bytes above', () => {
    const rig = started('11 31 42 43 10');
    assert.deepEqual([rig.read('rdr'), rig.read('rdr')], [0x0203n, 0x0203040506n]);
  });

  it('sets RDR overrun if RDR was full', () => {
    const rig = started('11 31 31', { counter: N1.force | N1.tx | N1.rx }).write('tdr', WORD);
    assert.equal(rig.status, 'idle, idle, 3, rdrFull, rdrOverrun');
    assert.equal(rig.read('rdr'), 0x0102n);
  });

  for (const [name, stored, value, flag, code] of [
    ['a clean word', '0123456789ABCDEF DD', 0x0123456789abcdefn, '', []],
    [
      'a bad data bit',
      '0123456789ABCDEE DD',
      0x0123456789abcdefn,
      ', eccCorrected',
      ['ecc-corrected'],
    ],
    [
      'a bad check bit',
      '0123456789ABCDEF DC',
      0x0123456789abcdefn,
      ', eccCorrected',
      ['ecc-corrected'],
    ],
    [
      'two bad bits',
      '0123456789ABCDEC DD',
      0x0123456789abcdecn,
      ', eccUncorrectable',
      ['ecc-uncorrectable'],
    ],
  ] as const) {
    it(`checks ${name} in ECC mode 0 on p10, but not in mode 2 or on qemu`, () => {
      const replies = bytes(`00 ${stored}`);
      const rig = started('11 31 49 10', { clock: ECC_CHECK, replies });
      assert.deepEqual(
        [rig.read('rdr'), rig.status, rig.codes],
        [value, `idle, idle, 4${flag}`, code],
      );

      for (const setup of [{ clock: ECC_DISCARD }, { clock: ECC_CHECK, target: 'qemu' as const }]) {
        const raw = started('11 31 49 10', { ...setup, replies });
        assert.deepEqual(
          [raw.read('rdr'), raw.status],
          [BigInt(`0x${stored.slice(0, 16)}`), 'idle, idle, 4'],
        );
      }
    });
  }

  for (const [opcode, stored, cause] of [
    ['48', '', /8 bytes arrived in place of 8 and a check byte/],
    ['49', 'FF'.repeat(9), /erased memory/],
    ['49', '0123456789ABCDEF 22', /inverted/],
  ] as const) {
    it(`explains an uncorrectable word: ${cause.source}`, () => {
      const rig = started(`11 31 ${opcode} 10`, {
        clock: ECC_CHECK,
        replies: bytes(`00${stored}`),
      });
      assert.match(rig.status, /eccUncorrectable/);
      assert.match(rig.notices[0].message, cause);
    });
  }
});

describe('pacing', () => {
  const paced = N2.reload | N2.force | N2.tx | N2.rx;

  it('halts the first N2 until TDR is written, and that write serves the later ones', () => {
    const rig = started('11 31 41 41 10', { counter: paced });
    assert.equal(rig.status, 'execute, shift N2, 2, tdrUnderrun');
    assert.equal(rig.write('tdr', 0n).status, 'execute, wait, 3, rdrFull, tdrUnderrun');
    rig.read('rdr');
    assert.equal(rig.status, 'idle, idle, 5, rdrFull, tdrUnderrun');
  });

  it('needs another write after the next N1', () => {
    const rig = started('11 31 41 31 41', { counter: paced }).write('tdr', 0n).write('tdr', WORD);
    assert.equal(rig.status, 'execute, shift N2, 4, rdrFull, tdrUnderrun');
  });

  it('takes no word that was in TDR before the halt', () => {
    const rig = started('11 31 41', { counter: N1.force | paced });
    assert.equal(rig.status, 'execute, shift N2, 2, tdrFull, tdrUnderrun');
  });

  it('goes by N2 reload as it was when the N1 ran', () => {
    const rig = started('11 31 41 41 10').write('counter', paced);
    rig.read('rdr');
    assert.equal(rig.status, 'idle, idle, 5, rdrFull');
  });

  it('leaves the dummy word in TDR unless the N2 transmits', () => {
    const rig = started('11 31 41 10', { counter: N2.reload }).write('tdr', 0n);
    assert.equal(rig.status, 'idle, idle, 4, rdrFull, tdrFull, tdrUnderrun');
  });
});
