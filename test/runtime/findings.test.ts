// Mistakes that upstream drivers have made. Each is found in a program, in a driver and in a log.
import assert from 'node:assert/strict';
import { hexDigits } from '../../server/src/hardware/notation';
import { valueOf } from '../../server/src/hardware/word';
import { logOf, replayed } from '../formats/logs';
import { driverOf, ECC_OFF, type Access } from '../support/drivers';
import { check, fixed } from '../support/fixture';
import { codesOf, main, run } from '../support/programs';

const LIBRARY = '.include <seeprom>\n';

/** One transaction, with the read of `status` that shows its end. */
const frame = (seq: bigint, tdr: bigint): Access[] => [['seq', seq], ['tdr', tdr], ['status']];
const ASK_ID = frame(0x1131451000000000n, 0x9fn << 56n);
const WRDI = frame(0x1131100000000000n, 0x04n << 56n);

const MISTAKES: [code: string, what: string, accesses: Access[], cure: RegExp][] = [
  [
    'bad-clock',
    'no receive delay',
    [['clock', 0x0340000200000000n], ...WRDI],
    /Set exactly one bit/,
  ],
  ['bad-clock', 'two delay bits', [['clock', 0x034c000200000000n], ...WRDI], /several bits set/],
  [
    'bad-clock',
    'a change after a right transaction',
    [...WRDI, ['clock', 0x034c000200000000n], ...WRDI],
    /several bits set/,
  ],
  ['stale-data', 'an unread word', [ECC_OFF, ...ASK_ID, ...WRDI, ['rdr']], /Read /],
  ['extra-bytes', 'WRITE after WREN', frame(0x1136100000000000n, 0x060200n << 40n), /new frame/],
  ['extra-bytes', 'a long WRSR', frame(0x1134100000000000n, 0x01n << 56n), /End the frame/],
  ['empty-read', 'no receive', frame(0x1134100000000000n, 0x03n << 56n), /Receive the answer/],
  [
    'address-wraps',
    'a high address',
    [ECC_OFF, ...frame(0x1134481000000000n, 0x03087000n << 32n), ['rdr']],
    /uses 0x7000 instead\. Keep the address below 0x80000/,
  ],
  ['lock-held', 'no release', [['config', 1n << 63n]], /Release it/],
  ['unfinished', 'a borrowed engine', [['clock', 0x0344000100000000n], ...WRDI], /put back `seq`/],
  ['race', 'no poll', [ECC_OFF, ...ASK_ID.slice(0, 2), ['rdr']], /wait rdr_full|Poll `status`/],
];

describe('a mistake is found, with its cure', () => {
  for (const [code, what, accesses, cure] of MISTAKES) {
    it(`${code} for ${what}`, () => {
      const statements = accesses.map(([register, value]) =>
        value === undefined ? `read(${register})` : `write ${register}, ${value}`,
      );
      const steps: string[] = [];
      const asDriver = run(
        '',
        { driver: driverOf(accesses) },
        {
          accessed({ direction, value }) {
            steps.push(`${direction[0]} ${accesses[steps.length][0]} ${hexDigits(valueOf(value))}`);
          },
        },
      );
      const asLog = replayed(logOf('qtest log', steps));
      for (const { diagnostics } of [run(main(...statements)), asDriver, asLog]) {
        assert.deepEqual(codesOf(diagnostics), [code]);
        assert.match(diagnostics.find((found) => found.code === code)!.message, cure);
      }
    });
  }

  it('bad-clock for a divider below 4, but not for 4, nor on qemu', () => {
    const text = (divider: number) =>
      `.device stub\n${LIBRARY}${main(`write clock, 0x00${divider}4000200000000`, 'seeprom_command(4)')}`;
    assert.match(run(text(3)).diagnostics[0].message, /is 3, but the controller needs at least 4/);
    assert.deepEqual([run(text(4)).codes, run(text(3), { target: 'qemu' }).codes], [[], []]);
  });

  it('empty-read also where the answer passes while the controller transmits', () => {
    check(`${LIBRARY}
      routine main
          seeprom_command([0x03, be(0x100, 3), "data"])
      ;   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ empty-read: answers READ with 4 bytes
      end`);
  });

  it('stale-data alone, with none of the mismatches that follow from it', () => {
    const text = LIBRARY + main('load seeprom_ask(1, 5)', 'send 0x9F', 'seeprom_id()');
    assert.deepEqual(run(text).codes, ['stale-data']);
  });

  it('an ECC finding with the address of its word', () => {
    const bad = ['poke 18, [1]', 'poke 45, [3]'];
    const zeros = ['repeat 8 as i', 'poke i * 9, ecc(be(0, 8))', 'end'];
    const { diagnostics } = run(LIBRARY + main(...zeros, ...bad, 'seeprom_read_ecc(0, 64)'));
    assert.deepEqual(
      diagnostics.map(({ message }) => /at 0x\w+ on the chip \(.*?\)/.exec(message)?.[0]),
      ['at 0x12 on the chip (logical 0x10)', 'at 0x2D on the chip (logical 0x28)'],
    );
  });
});

describe('the quick fix for what a run finds leaves a clean program', () => {
  const WRITE = 'sequence write_byte\nselect 1\nshift_n1 4\nshift_n1 1\ndeselect\nend\n';
  const SEND = ['send 0x02, be(0, 3)', 'send 0x42'];
  const STORED = ['delay 5 ms', 'expect peek(0, 1) == [0x42]'];
  const ONE_FRAME = '[0x02, be(0, 3), 0x42]';

  for (const [code, what, text] of [
    [
      'write-not-enabled',
      'with the library',
      LIBRARY + main(`seeprom_command(${ONE_FRAME})`, ...STORED),
    ],
    ['write-not-enabled', 'with no library', WRITE + main('load write_byte', ...SEND, ...STORED)],
    [
      'write-not-enabled',
      'for a `send` in a loop',
      WRITE + main('load write_byte', 'repeat 2', ...SEND, ...STORED, 'end'),
    ],
    [
      'write-not-enabled',
      'for a `send` in a routine that its caller has loaded for',
      `${WRITE}routine store\n${SEND.join('\n')}\nend\n${main('load write_byte', 'store()', ...STORED)}`,
    ],
    [
      'write-not-enabled',
      'on another select line',
      `${LIBRARY}.device seeprom, select = 2\n${WRITE.replace('select 1', 'select 2')}${main('load write_byte', ...SEND)}`,
    ],
    [
      'write-not-enabled',
      'for a partition',
      `${WRITE}${main('load write_byte', 'send 0x32, be(0, 3)', 'send 0x41')}`,
    ],
    [
      'write-not-enabled',
      'for raw writes',
      main(
        'write seq, 0x1135100000000000',
        'write tdr, 0x0200000042000000',
        'wait idle',
        ...STORED,
      ),
    ],
    [
      'write-not-enabled',
      'for a second write, which needs its own WREN',
      `${LIBRARY}${WRITE}${main('seeprom_command(6)', 'load write_byte', ...SEND, ...STORED, ...SEND)}`,
    ],
    [
      'extra-bytes',
      'after WREN',
      LIBRARY + main('seeprom_command([0x06, 0x02, be(0, 3), 0x42])', ...STORED),
    ],
    [
      'bad-clock',
      'for a number',
      LIBRARY + main('write clock, 0x0020000000000000', 'seeprom_id()'),
    ],
    [
      'clock-too-fast',
      'for a number',
      LIBRARY + main('write clock, 0x0044000000000000', 'seeprom_id()'),
    ],
    [
      'stale-data',
      'before a call',
      LIBRARY + main('load seeprom_ask(1, 5)', 'send 0x9F', 'expect seeprom_status() == 0'),
    ],
    [
      'stale-data',
      'before a `send`',
      LIBRARY +
        main(
          'load seeprom_ask(1, 2)',
          'send 0x9F',
          'wait idle',
          'send 5',
          'expect recv(2) == [0, 0]',
        ),
    ],
  ] as const) {
    it(`${code} ${what}`, () => {
      const mended = fixed(text, code);
      for (const timing of ['lockstep', 'overlap'] as const) {
        assert.deepEqual(run(mended, { timing }).codes, [], mended);
      }
    });
  }
});

describe('the board', () => {
  it('reverses the bits of each byte, both ways, for a device with `reverse_bits`', () => {
    const lines = ['poke 0x80, [0x01, 0x0F]', 'load seeprom_ask(4, 2)', 'send 0xC0, 0, 0, 0x01'];
    const text = `${LIBRARY}.device seeprom, reverse_bits = 1\n${main(...lines, 'print recv(2)')}`;
    assert.deepEqual(run(text).output, ['80 F0']);
  });

  it('gives the status that a Power10 with no TPM showed, but for bit 58', () => {
    const setUp = ['engine 4', 'write mm, 0xFF01FF00', 'write seq, 0x1134416244100000'];
    const start = [
      'write clock, 0x0150100A00000000',
      'write tdr, 0x83D40F00 << 32 ; allow no-device',
    ];
    const text = `.device none, engine = 4\n${main(...setUp, ...start, 'delay 100 us', 'print read(status)', 'reset')}`;
    const { output, codes } = run(text, { timing: 'overlap' });
    assert.deepEqual(
      [BigInt(output[0]) | (1n << BigInt(63 - 58)), codes],
      [0x0004020200000020n, []],
    );
  });
});
