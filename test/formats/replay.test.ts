import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { FormatError } from '../../server/src/formats/formatError';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { isCode } from '../../server/src/language/codes';
import { seepromOn } from '../../server/src/runtime/launch';
import { damage } from '../support/mutations';
import { blocksOf, read as readPage } from '../support/pages';
import { IMAGE, LOG_KINDS, logOf, replayed } from './logs';
import { records } from '../conformance/records';

const DATA = join(__dirname, 'data');
const sample = (name: string) => readFileSync(join(DATA, name), 'utf8');
const codesOf = (text: string, options = {}) => replayed(text, options).codes;

const IDLE = 'r status 0001001000000000';
const FULL = 'r status 8001001400000000';
const transaction = (seq: string, tdr: string, rdr?: string) => [
  ...[IDLE, 'w counter 0', `w seq ${seq}`, `w tdr ${tdr}`],
  ...(rdr ? [FULL, `r rdr ${rdr}`] : [IDLE]),
];
const WREN = transaction('1131100000000000', '0600000000000000');
const WRITE = transaction('1135100000000000', '020001002a000000');
const read = (answer: string) => transaction('1134411000000000', '0300010000000000', answer);
const poll = (answer: string) => transaction('1131411000000000', '0500000000000000', answer);
const pdbg = (...steps: string[][]) => logOf('pdbg session', steps.flat());

/** A Linux log. Each part starts at its time, in seconds, and takes none. */
const stamped = (...parts: [string, string[]][]) =>
  parts
    .map(([time, steps]) => logOf('Linux log', steps).replace(/^\[.*?\]/gm, `[${time}]`))
    .join('');

describe('replaying a log', () => {
  const RIGHT = ['sbe-read.qtest', 'sbe-read-ecc.qtest', 'linux-write-read.dmesg'];
  const expected: Record<string, string[]> = {
    ...Object.fromEntries(RIGHT.map((name) => [`drivers/${name}`, []])),
    'drivers/bad-word.qtest': ['11 ecc-uncorrectable'],
    'drivers/tpm-too-fast.qtest': ['11 clock-too-fast'],
    'drivers/wrong-address.qtest': ['1 access-failed', '35 access-failed'],
    'drivers/unpaced.dmesg': ['18 unpaced-receive'],
    'drivers/short-sequence.dmesg': ['605 deadlock'],
    'drivers/no-write-wait.qtest': ['67 device-busy'],
    'sessions/no-write-poll.log': ['22 device-busy', '29 device-busy'],
    'sessions/hang.log': ['7 log-differs', '36 deadlock'],
    'sessions/register-dump.log': ['8 register-dump'],
    'sessions/failed-access.log': ['1 access-failed'],
    'sessions/cut-start.log': ['1 log-incomplete'],
    'sessions/kernel-error.log': ['1 port-mux', '1 register-dump'],
    'sessions/ecmd.log': [],
    'sessions/hostboot.log': [],
    'sessions/xscom.log': [],
    'qemu-trace.log': [],
  };
  for (const [name, findings] of Object.entries(expected)) {
    it(`finds ${findings.join(', ') || 'nothing'} in ${name}`, () => {
      assert.deepEqual(replayed(sample(name)).findings, findings);
    });
  }

  for (const { language, words, text } of blocksOf(readPage('docs/diagnostics.md'))) {
    if (language !== 'text' || !isCode(words[0])) continue;
    it(`finds ${words[0]} in the manual's example of it`, () =>
      assert.deepEqual(codesOf(text), words));
  }

  for (const name of RIGHT) {
    it(`blames nothing in ${name}, wherever its start is cut off`, () => {
      const lines = sample(`drivers/${name}`).split('\n');
      for (let start = 1; start < lines.length - 8; start++) {
        // The SBE reads on past the chip's end. Without the read before, that is a wrong address.
        const { diagnostics } = replayed(lines.slice(start).join('\n'), {
          allow: ['address-wraps'],
        });
        const blame = diagnostics.filter(({ severity }) => ['error', 'warning'].includes(severity));
        assert.deepEqual(
          blame.map(({ message }) => message),
          [],
          `from line ${start + 1}`,
        );
      }
    });

    it(`follows ${name} with overlap timing too`, () => {
      assert.deepEqual(codesOf(sample(`drivers/${name}`), { timing: 'overlap' }), []);
    });
  }

  it('finds only races in a driver with its waits removed', () => {
    const { findings, codes } = replayed(sample('drivers/no-polling.qtest'));
    assert.deepEqual([findings[0], new Set(codes)], ['17 race', new Set(['race'])]);
  });

  it('agrees with every conversation recorded from QEMU, with no image', () => {
    for (const { name, steps } of records<{ name: string; steps: string[] }>(
      'qemu-recordings.jsonl',
    )) {
      assert.ok(!codesOf(logOf('QEMU trace', steps)).includes('log-differs'), name);
    }
  });

  describe("and the SEEPROM's bytes", () => {
    const chipAfter = (text: string) =>
      seepromOn(replayed(text).run.machine.system).memories.array!;

    it('recovers what was read, with its check bytes', () => {
      const words = Buffer.from('77f19bdd2b2d9b96c883de4e41301ba0', 'hex');
      const chip = chipAfter(sample('drivers/sbe-read-ecc.qtest'));
      assert.deepEqual(chip.read(0x48000 - 1, 19), Uint8Array.of(0xff, ...addCheckBytes(words)));
    });

    it('makes up no check byte for a bad word, and says where that is', () => {
      const log = sample('drivers/bad-word.qtest');
      assert.equal(
        Buffer.from(chipAfter(log).read(0x4801b, 9)).toString('hex'),
        'e3646067053b18e1ff',
      );
      assert.match(replayed(log).diagnostics[0].message, /0x4801B/);
    });

    const differences: Record<string, [string, object, RegExp]> = {
      'an earlier read': [
        pdbg(read('11'), read('12'), read('13')),
        {},
        /reads 12 .* gives 11.*0x100/,
      ],
      'a write': [pdbg(WREN, WRITE, read('ff')), {}, /reads FF .* gives 2A/],
      'the image': [pdbg(read('00')), { image: IMAGE }, /reads 00 .* gives 0D/],
      "the chip's id": [
        pdbg(transaction('1131451000000000', '9f00000000000000', '0')),
        {},
        /29 CC/,
      ],
      'a chip that is not there': [pdbg(poll('ff')), {}, /reads FF .* missing/],
      'a register that was written': [pdbg(['w mm 1', 'r mm 2']), {}, /`mm`/],
    };
    for (const [name, [log, options, message]] of Object.entries(differences)) {
      it(`reports the first difference from ${name}`, () => {
        const { codes, diagnostics } = replayed(log, options);
        assert.deepEqual(codes, ['log-differs']);
        assert.match(diagnostics[0].message, message);
      });
    }

    it('gives an image to the one engine that the log uses', () => {
      const log = pdbg(read('00')).replaceAll('c004', 'c000');
      assert.deepEqual(codesOf(log, { image: new Uint8Array(SEEPROM_BYTES).fill(1) }), [
        'log-differs',
      ]);
    });

    it('learns a word that a receiving N1 and its N2 deliver together', () => {
      const steps = [
        'w counter 7000',
        'w seq 1135421000000000',
        'w tdr 0300010000000000',
        FULL,
        'r rdr 112233',
      ];
      assert.deepEqual(
        chipAfter(pdbg(steps)).read(0x100, 4),
        Uint8Array.of(0x11, 0x22, 0x33, 0xff),
      );
    });
  });

  describe('and the write cycle', () => {
    const WRITTEN = [...WREN, ...WRITE];
    const qtest = (between: string) =>
      logOf('qtest log', WRITTEN) + between + logOf('qtest log', read('2a'));
    const cases: Record<string, [string, string[]]> = {
      'stamps show 5 ms': [stamped(['1.000000', WRITTEN], ['1.005000', read('2a')]), []],
      'stamps show less': [
        stamped(['1.000000', WRITTEN], ['1.004900', read('00')]),
        ['device-busy'],
      ],
      'stamps are too coarse to tell': [stamped(['1.00', [...WRITTEN, ...read('2a')]]), []],
      'stamps start again': [stamped(['90.000000', WRITTEN], ['1.000000', read('2a')]), []],
      'a poll shows ready early': [
        stamped(['1.000000', [...WRITTEN, ...poll('03'), ...poll('00'), ...read('2a')]]),
        [],
      ],
      'the last poll shows busy': [
        stamped(['1.000000', [...WRITTEN, ...poll('03'), ...read('00')]]),
        ['device-busy'],
      ],
      'a poll shows busy late': [
        stamped(['1.000000', WRITTEN], ['1.005100', [...poll('03'), ...poll('00')]]),
        [],
      ],
      'the log has no time': [pdbg(WRITTEN, read('2a')), []],
      'clock_step shows 5 ms': [qtest('clock_step 5000000\n'), []],
      'clock_step shows less': [qtest('clock_step 4000000\n'), ['device-busy']],
      'there is no WREN': [pdbg(WRITE, poll('00')), ['write-not-enabled']],
      'WREN came before the log': [pdbg(WRITE, poll('03'), poll('00')), []],
      'a poll shows protection': [pdbg(poll('0c'), WRITTEN), ['write-protected']],
    };
    for (const [name, [log, codes]] of Object.entries(cases)) {
      it(`finds ${codes.join() || 'nothing'} where ${name}`, () =>
        assert.deepEqual(codesOf(log), codes));
    }
  });

  describe("and the controller's status", () => {
    const START = ['w counter 0', 'w seq 1134411000000000', 'w tdr 0300010000000000'];
    const polls = (status: string, count: number) =>
      Array<string>(count).fill(`r status ${status}`);

    it('lets a chip be slower than the model', () => {
      const slow = [
        'r status 0801001000000000',
        'r status 0804004100000000',
        ...polls('0004020200000000', 40),
      ];
      assert.deepEqual(codesOf(pdbg(START, slow, ['r status 8004100300000000', 'r rdr 1'])), []);
    });

    it('calls 16 equal reads at the end a deadlock, and not 15', () => {
      assert.deepEqual(codesOf(pdbg(['w mm 0'], polls('0001001000000000', 15))), []);
      assert.deepEqual(codesOf(pdbg(['w mm 0'], polls('0001001000000000', 16))), ['deadlock']);
    });

    const TPM = [
      'w mm ff01ff00',
      'w counter 0',
      'w seq 1134416244100000',
      'w tdr 83d40f0000000000',
    ];
    const onTpm = (...steps: string[][]) => pdbg(TPM, ...steps).replaceAll('c004', 'c008');
    const hangs: [string, RegExp][] = [
      [
        onTpm(polls('0004020200000020', 20)),
        /`bne_rdr` loop at index 2: the device has not answered/,
      ],
      [pdbg(['w counter f00', ...START.slice(1)], polls('0204020200000000', 20)), /dummy/],
      [pdbg(['w seq 1134381000000000', 'w tdr 0'], polls('0004010200000000', 20)), /write TDR/],
    ];
    for (const [log, cause] of hangs) {
      it(`says that a deadlock waits for ${cause.source}`, () => {
        const found = replayed(log).diagnostics.filter(({ code }) => code !== 'unknown-command');
        assert.deepEqual(
          found.map(({ code }) => code),
          ['deadlock'],
        );
        assert.match(found[0].message, cause);
      });
    }

    it("takes another device's answers from the log", () => {
      const answer = (value: string) => [
        ...polls('0004020200000000', 3),
        'r status 8001001600000000',
        `r rdr ${value}`,
      ];
      assert.deepEqual(codesOf(onTpm(answer('12345678'), TPM, answer('9abcdef0'))), []);
    });

    it('knows from its answers whether a device is on another select line', () => {
      const second = (answer: string) =>
        pdbg(transaction('1231411000000000', '9f00000000000000', answer));
      assert.deepEqual([codesOf(second('c2')), codesOf(second('00'))], [[], ['no-device']]);
    });

    for (const [status, code] of [
      ['0001001000100000', 'ecc-corrected'],
      ['0001001000000200', 'sequencer-error'],
      ['0401001000000000', 'tdr-overrun'],
      ['4001001000000000', 'status-error'],
      ['0001001080000080', 'status-error'],
      ['ffffffffffffffff', 'access-failed'],
    ]) {
      it(`reports ${status} once, as ${code}`, () => {
        assert.deepEqual(codesOf(pdbg(['w mm 0'], polls(status, 3))), [code]);
      });
    }

    it('follows a port mux that the log sets', () => {
      assert.deepEqual(codesOf(`pdbg putcfam 0x2928 0xf0000000\n${pdbg(START)}`)[0], 'port-mux');
    });
  });

  it('goes on after a line that it cannot read, and blames nothing on the gap', () => {
    const log = pdbg(read('11'), read('11'), read('11')).replace(/0x0300010000000000/, '$COMMAND');
    assert.deepEqual(codesOf(log), ['log-unreadable']);
  });

  it('tells of accesses to other units', () => {
    assert.deepEqual(replayed(`pdbg putscom 0xf000f 1\n${pdbg(read('11'))}`).findings, [
      '1 log-incomplete',
    ]);
  });

  it('reports 100 findings of a code, and none that is allowed', () => {
    const log = pdbg([IDLE], Array(150).fill('r rdr 0'));
    assert.equal(codesOf(log).filter((code) => code === 'rdr-underrun').length, 100);
    assert.ok(!codesOf(log, { allow: ['rdr-underrun'] }).includes('rdr-underrun'));
  });

  it('runs an endless sequence only once', () => {
    const endless = ['w mm 12340000', 'w seq 1131416210000000', 'w tdr 0500000000000000'];
    const { codes, run } = replayed(pdbg(endless, Array(50).fill('r status 0004020200000000')));
    assert.deepEqual(codes, ['step-limit', 'deadlock']);
    assert.ok(run.machine.state.position < 200_000);
  });

  it('reaches the end of any damaged log', () => {
    const samples = [
      ...readdirSync(join(DATA, 'sessions')).map((name) => sample(`sessions/${name}`)),
      ...['bad-word.qtest', 'unpaced.dmesg', 'tpm-too-fast.qtest'].map((name) =>
        sample(`drivers/${name}`),
      ),
      ...LOG_KINDS.map((kind) => logOf(kind, [...WREN, ...WRITE, ...poll('03'), ...read('2a')])),
    ];
    const property = fc.property(
      fc.array(fc.noBias(fc.constantFrom(...samples)), { minLength: 1, maxLength: 3 }),
      fc.array(damage, { maxLength: 8 }),
      (texts, changes) => {
        const text = changes.reduce((damaged, change) => change(damaged), texts.join('\n'));
        try {
          const { run, diagnostics } = replayed(text, { processor: 0 });
          assert.ok(run.machine.state.outcome);
          for (const { message } of diagnostics) assert.doesNotMatch(message, /undefined|NaN/);
        } catch (error) {
          if (!(error instanceof FormatError)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
