import assert from 'node:assert/strict';
import { hexDigits } from '../../server/src/hardware/notation';
import { Wired } from './wired';

const ENHANCED = '01 00 80';
const ENHANCED_WITH_WPEN = '01 80 80';
const [PPAB, FRZR] = ['34 00CC55 FF', '37 00AA40 D2'];

/** Tries the first and last byte of each 8 KiB, and gives the runs that stayed erased. */
function refused(chip: Wired) {
  const runs: number[][] = [];
  for (let first = 0; first < 0x80000; first += 0x2000) {
    const last = first + 0x1fff;
    const [a, b] = [first, last]
      .map((at) => hexDigits(at, 6))
      .map((at) => chip.program(`02 ${at} 00`).ask(`03 ${at}`, 1));
    assert.equal(a, b);
    if (a === '00') continue;
    if (runs.at(-1)?.[1] === first - 1) runs.at(-1)![1] = last;
    else runs.push([first, last]);
  }
  return runs.map((run) => run.map((at) => hexDigits(at)).join('-')).join(' ');
}

describe("the SEEPROM's status (WRSR)", () => {
  it('takes WPEN and BP from the first byte, and WPM from a second', () => {
    const chip = new Wired();
    const seen = ['01 FF', '01 FF FF', '01 00', '01 04 00'].map((frame) =>
      chip.program(frame).ask('05', 2),
    );
    assert.deepEqual(seen, ['8C 00', '8C 80', '00 80', '04 00']);
  });

  it('outlasts SRST', () => {
    assert.equal(new Wired().program('01 8C 80', PPAB).send('7C').ask('05', 2), '8C 88');
  });
});

describe('legacy protection', () => {
  for (const [bp, range] of ['', '60000-7FFFF', '40000-7FFFF', '0-7FFFF'].entries()) {
    it(`with BP = ${bp} covers ${range || 'nothing'}`, () => {
      assert.equal(refused(new Wired().program(`01 ${hexDigits(bp << 2, 2)}`)), range);
    });
  }

  it('says why it refuses, and starts no write cycle', () => {
    const chip = new Wired().program('01 04').send('06', '02 060000 00');
    assert.equal(
      chip.complaints(),
      'write-protected: WRITE at 0x60000 ignored: BP = 1 protects 0x60000-0x7FFFF.',
    );
    assert.equal(chip.ask('05', 1), '06');
  });

  it('ignores the partitions', () =>
    assert.equal(refused(new Wired().program('32 000000 7F')), ''));
});

describe('enhanced protection', () => {
  const partitions = [
    '32 000000 41',
    '32 010000 03',
    '32 020000 87',
    '32 030000 09',
    '32 040000 CB',
  ];

  it('ignores BP, and starts with everything open', () => {
    assert.equal(refused(new Wired().program('01 0C 80')), '');
  });

  it('starts each partition after the one before, and leaves the rest open', () => {
    assert.equal(refused(new Wired().program(ENHANCED, ...partitions)), '0-3FFF 14000-17FFF');
  });

  it('protects behaviour 2 while the WP pin is asserted, whatever WPEN is', () => {
    const seen = [
      [1, ENHANCED],
      [0, ENHANCED_WITH_WPEN],
      [1, ENHANCED_WITH_WPEN],
    ] as const;
    assert.deepEqual(
      seen.map(([wp, status]) =>
        refused(new Wired({ wp }).program(...partitions.slice(1, 3), status)),
      ),
      ['8000-FFFF', '', '8000-FFFF'],
    );
  });

  it('ignores a register whose end is not above the one before', () => {
    const chip = new Wired().program(
      ENHANCED,
      '32 000000 04',
      '32 010000 44',
      '32 020000 42',
      '32 070000 45',
    );
    assert.equal(refused(chip), 'A000-BFFF');
    assert.match(chip.complaints(), /partition 7 protects 0xA000-0xBFFF/);
  });
});

describe('a partition register (WMPR, RMPR)', () => {
  it('is numbered by A18 to A16', () => {
    const chip = new Wired().program('32 FD1234 5A');
    const registers = [...'01234567'].map((number) => chip.ask(`31 0${number}0000`, 1));
    assert.equal(registers.join(' '), '00 00 00 00 00 5A 00 00');
  });

  it('is answered once, and then 0xFF follows', () => {
    assert.equal(new Wired().program('32 000000 5A').ask('31 000000', 3), '5A FF FF');
  });

  it('is locked by behaviour 3', () => {
    const chip = new Wired().program('32 000000 C1', '32 000000 00');
    assert.match(
      chip.complaints(),
      /^write-protected: WMPR ignored: partition register 0 is locked/,
    );
    assert.equal(chip.ask('31 000000', 1), 'C1');
  });

  it('takes only its behaviour while PABP is set (PPAB)', () => {
    const chip = new Wired().program('32 000000 01', '34 12CC55 FF', '32 000000 7E');
    assert.deepEqual([chip.ask('05', 2), chip.ask('31 000000', 1)], ['00 08', '41']);
    chip.program('34 00CC55 00', '32 000000 7E');
    assert.deepEqual([chip.ask('05', 2), chip.ask('31 000000', 1)], ['00 00', '7E']);
  });

  it('is frozen for good by FRZR, and so is WPM', () => {
    const chip = new Wired().program(ENHANCED, '37 12AA40 D2');
    for (const frame of ['32 000000 41', PPAB, FRZR]) {
      assert.match(chip.program(frame).complaints(), /^write-protected: .*FMPC is set/);
    }
    assert.equal(chip.program('01 04 00').send('7C').ask('05', 2), '04 A0');
  });

  for (const frame of ['34 00CC54 FF', '34 00CC55 01', '37 00AA41 D2', '37 00AA40 D3']) {
    it(`is not touched by ${frame}`, () => {
      const chip = new Wired().send('06', '07', frame);
      assert.match(chip.complaints(), /ignored: it must be confirmed with the address/);
      assert.equal(chip.ask('05', 2), '02 10');
    });
  }
});

describe('the WP pin', () => {
  const guarded = ['32 000000 41', PPAB, FRZR, '01 00'];

  it('refuses WRSR and the partition commands while WPEN is set, but not WRITE', () => {
    const chip = new Wired({ wp: 1 }).program('01 80');
    for (const frame of guarded) {
      assert.match(chip.program(frame).complaints(), /^write-protected: .*the WP pin is asserted/);
    }
    assert.equal(refused(chip), '');
  });

  it('refuses nothing without WPEN, and nor does WPEN without it', () => {
    assert.equal(new Wired({ wp: 1 }).program(...guarded).complaints(), '');
    assert.equal(new Wired().program('01 80', ...guarded).complaints(), '');
  });
});
