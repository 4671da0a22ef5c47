import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { FormatError } from '../../server/src/formats/formatError';
import { readLog } from '../../server/src/formats/logs';
import { sourceOfBytes, sourceOfText } from '../../server/src/formats/logs/logText';
import { hexDigits, hexWord } from '../../server/src/hardware/notation';
import type { LogEntry } from '../../server/src/runtime/drivers/log/registerLog';
import { damage } from '../support/mutations';
import { LOG_KINDS, logOf } from './logs';
import { ENCODINGS, SAVED_IN_ANY_CASE } from './savedAs';

const SESSIONS = join(__dirname, 'data/sessions');
const session = (name: string) => readFileSync(join(SESSIONS, name), 'utf8');
const read = (text: string, processor?: number) => readLog(sourceOfText('', text), { processor });

function shown(entry: LogEntry) {
  if ('message' in entry) return `${entry.kind}: ${entry.message}`;
  if (entry.kind === 'delay') return `delay ${entry.ns}`;
  const words = [entry.value, entry.mask].flatMap((word) => (word ? hexWord(word).slice(2) : []));
  return [entry.kind, hexDigits(entry.address), ...words].join(' ');
}

const entriesOf = (text: string, processor?: number) =>
  [...read(text, processor).entries].map(shown);

const READ_ID = [
  'write C0047 1131451000000000',
  'write C0045 9F00000000000000',
  'read C0046 00000029CC000100',
];

describe('reading a log', () => {
  for (const name of ['ecmd.log', 'hostboot.log', 'xscom.log']) {
    for (const [how, save] of Object.entries(SAVED_IN_ANY_CASE)) {
      it(`finds the id read in ${name}, saved with ${how}`, () => {
        const { entries } = readLog(sourceOfBytes('', save(session(name))));
        assert.deepEqual([...entries].map(shown), READ_ID);
      });
    }
  }

  const SEQ = 'write C0047 1131451000000000';
  const cases: Record<string, [string, ...(string | RegExp)[]]> = {
    'a decimal mask': [
      'pdbg putscom 0xc0043 0x0 255',
      'write C0043 0000000000000000 00000000000000FF',
    ],
    'variables and arithmetic': [
      'BASE=0xc0040\nSEQ="0x1131451000000000"\nP="pdbg -p0"\n$P putscom $((BASE + 7)) ${SEQ} >/dev/null',
      SEQ,
    ],
    'an unknown variable': ['pdbg putscom $((BASE+5)) 0x1', /^unreadable: .*BASE\+5/],
    'an unknown mask': ['pdbg putscom 0xc0043 0 $MASK', /^unreadable: .*\$MASK/],
    'a variable that a loop changes': [
      '#!/bin/sh\nA=0xc0048\nfor A in 1 2; do\n  pdbg getscom $A\ndone',
      /^unreadable: .*\$A/,
    ],
    'a write in a loop': [
      'for i in 1 2; do pdbg putscom 0xc0047 0x1131451000000000; done',
      SEQ,
      /^unreadable: .*loop/,
    ],
    'the answers of a loop': [
      `$ for i in 1 2; do pdbg getscom 0xc0048; done\n${'p0: 0x00000000000c0048 = 0x0001001000000000 (/proc0/pib)\n'.repeat(2)}`,
      'read C0048 0001001000000000',
      'read C0048 0001001000000000',
    ],
    'two commands on a line, and a substitution': [
      'pdbg putscom 0xc0047 0x1131451000000000 && x=$(pdbg getscom 0xc0046 | cut -f2) # putscom 1 2',
      SEQ,
      'read C0046',
    ],
    'the port mux': [
      'pdbg putcfam 0x2928 0xf0000000\npdbg getcfam 0x2818\np0: 0x2818 = 0xf0000000',
      'write 2CA0 00000000F0000000',
      'read 2860 00000000F0000000',
    ],
    'accesses through the FSI2SPI bridge': [
      ['0x1c00 0x11314510', '0x1c01 0', '0x1c02 0x80070047', '0x1c02 0x70046']
        .map((operands) => `pdbg putcfam ${operands}\n`)
        .join('') + 'p0: 0x1c07 = 0x00000000\np0: 0x1c00 = 0x00000029\np0: 0x1c01 = 0xcc000100',
      SEQ,
      READ_ID[2],
    ],
    'an error of the bridge': [
      'pdbg putcfam 0x1c02 0x70046\npdbg getcfam 0x1c07\np0: 0x1c07 = 0x80004000',
      /^failed: This read of `rdr` of engine 2 .*bad address/,
    ],
    "pdbg's failure": [
      session('failed-access.log'),
      /^failed: This write of `config` of engine 4 failed/,
      'read C0088 0004020200000020',
    ],
    'an old pdbg': ['p0:0xc0048 = 0x1001000000000', 'read C0048 0001001000000000'],
    'an answer cut short': ['p0: 0x00000000000c0048 = 0x000100', /^unreadable: .*cut short/],
    'an address between the registers': ['pdbg getscom 0xc0049', /^failed: No SPI register/],
    'an address with stray bits': ['pdbg getscom 0x9c0042', /`config` of engine 2 is at 0xC0042/],
    'a field from Cronus': [
      'putscom pu C0043 0 12 034\nputscom pu C0043 29 2 01 -ib\nputscom pu c0043 0000000200000000 -bor',
      'write C0043 0340000000000000 FFF0000000000000',
      'write C0043 0000000200000000 0000000600000000',
      'write C0043 0000000200000000 0000000200000000',
    ],
    'short data for Cronus': ['putscom pu C0045 9F', /^unreadable: .*16 hex digits/],
    "Cronus's echo, with and without the command": [
      'getscom pu C0046\np10\tk0:n0:s0:p00 0x00000029CC000100\n/opt/ecmd_x86_64.exe getscom pu C0046\n' +
        'p10\tk0:n0:s0:p00 0x0001001400000000\n/opt/ecmd_x86_64.exe getscom pu C0048',
      READ_ID[2],
      'read C0048 0001001400000000',
    ],
    "Cronus's failure": [
      'getscom pu C0046 -p0\ngetscom - Error occured performing getscom on p10 k0:n0:s0:p00',
      /^failed: This read of `rdr`/,
    ],
    "skiboot's hex without 0x, and its failure": [
      '# ./putscom c0047 1131451000000000\n# getscom c0046\nError -1 reading XSCOM',
      SEQ,
      /^failed: .*reading XSCOM/,
    ],
    "Hostboot's mask and failure": [
      `TRACE : PUTSCOMMASK : pu:k0:n0:s0:p00 : 00000000000C0043 0000000200000000 0000000600000000
fapiGetScom failed - Target pu:k0:n0:s0:p00, Addr 00000000000C0048
TRACE : GETSCOM     :  pu:k0:n0:s0:p00 : 00000000000C0048 0000000000000000`,
      'write C0043 0000000200000000 0000000600000000',
      /^failed: This read of `status`/,
    ],
    "the kernel's error": [session('kernel-error.log'), 'read C0048 8001001400002080'],
    "the kernel's bridge error": [
      'spi_master spi12: Error with FSI2SPI interface: 80004000.',
      /^failed: .*bad address/,
    ],
    'a folded repeat': [
      'kernel: message repeated 2 times: [ spi_master spi13: Read 08[0001001000000000].]',
      'read C0068 0001001000000000',
      'read C0068 0001001000000000',
    ],
    'a repeat that follows its line': [
      [
        'kernel: spi_master spi13: Read 08[0001001000000000].',
        'last message repeated 2 times',
        'last message repeated 1 time',
        'kernel: eth0: link up',
        'last message repeated 9 times',
      ].join('\n'),
      'read C0068 0001001000000000',
      'read C0068 0001001000000000',
      'read C0068 0001001000000000',
      'read C0068 0001001000000000',
    ],
    'a failed transfer, on a bus of the log only': [
      'spi12: Write 07[1131451000000000].\nspi0.0: SPI transfer failed: -5\nat25 spi12.0: SPI transfer failed: -110',
      SEQ,
      /^failed: .*-110, which is a time-out/,
    ],
    'lost kernel messages': [
      'spi12: Write 07[1131451000000000].\n** 12 printk messages dropped **',
      SEQ,
      /^unreadable: .*lost/,
    ],
    'kernel lines cut short': ['spi12: Write 07[113145\nspi12: Read 0', /cut short/, /cut short/],
    'a qtest failure': ['readq 0x603fc00600240\nFAIL no', /^failed: .*"FAIL no"/],
    'a narrow qtest access': ['readl 0x603fc00600244', /^unreadable: .*readq, not readl/],
    'a misaligned qtest access': ['readq 0x603fc00600244', /^failed: No SPI register/],
    'a long clock_step': [
      'clock_step 9000000000\nreadq 0x603fc00600240',
      'delay 9000000000',
      'read C0048',
    ],
    prose: ['Then I ran putscom again\npdbg putscom 0xc0047 0x1131451000000000', SEQ],
  };
  for (const [name, [text, ...expected]] of Object.entries(cases)) {
    it(`takes ${name}`, () => {
      const found = entriesOf(text);
      const matched = found.map((one, i) =>
        expected[i] instanceof RegExp && expected[i].test(one) ? expected[i] : one,
      );
      assert.deepEqual(matched, expected);
    });
  }

  it('counts the accesses to other units', () => {
    const log = read(
      'pdbg getscom 0xc0048\npdbg putscom 0xf000f 1\ngetscom ocmb 70048\npdbg getcfam 0x2809',
    );
    assert.deepEqual([log.entries.length, log.otherUnits], [1, { count: 3, firstLine: 2 }]);
  });

  describe('with several processors', () => {
    const logs = {
      Linux: 'spi12: Read 08[0000000000000000].\nspi22: Read 08[0000000000000001].',
      'pdbg -a': 'pdbg -a getscom 0xc0048\np0: 0xc0048 = 0x0\np1: 0xc0048 = 0x1',
      'pdbg -P':
        'pdbg -P pib0 getscom 0xc0048\npdbg -P /proc1/pib getscom 0xc0048\np1: 0xc0048 = 0x1',
      'pdbg -p0,1': 'pdbg -p0,1 getscom 0xc0048\np0: 0xc0048 = 0x0\np1: 0xc0048 = 0x1',
      Cronus: `getscom pu C0048 -pall\np10 k0:n0:s0:p00 0x${'0'.repeat(16)}\np10 k0:n0:s0:p01 0x${'0'.repeat(15)}1`,
      skiboot: 'getscom -c 0 c0048\ngetscom -c 1 c0048\n0000000000000001',
      qtest: 'readq 0x603fc00600240\nOK 0x0\nreadq 0x613fc00600240\nOK 0x1',
    };
    for (const [name, log] of Object.entries(logs)) {
      it(`is refused for ${name} until one is chosen`, () => {
        assert.throws(() => read(log), /processor 0 and processor 1.*--processor/);
        assert.deepEqual(entriesOf(log, 1), ['read C0048 0000000000000001']);
        assert.throws(() => read(log, 2), /no access to processor 2, only to 0 and 1/);
      });
    }

    it('knows the last controller of a Power11', () => {
      assert.deepEqual(entriesOf('spi43: Read 08[0000000000000001].', 3), [
        'read C0068 0000000000000001',
      ]);
    });
  });

  const stamps: [string, string, number, number][] = [
    ['[   10.000100] ', '[   10.005100] ', 5e6, 1e3],
    ['Dec 21 10:00:59 bmc kernel: [9.50] ', 'Dec 21 10:01:00 bmc kernel: [9.75] ', 25e7, 1e7],
    ['2026-12-21T10:00:59.999+01:00 ', '2026-12-21T10:01:00.001+01:00 ', 2e6, 1e6],
    ['[Mon Dec 21 10:00:59 2026] ', '[Mon Dec 21 10:01:01 2026] ', 2e9, 1e9],
    ['7,1,999999,-;', '7,2,1000001,-;', 2e3, 1e3],
    ['[1797854394.000001] ', '[1797854394.000002] ', 1e3, 1e3],
  ];
  for (const [first, second, ns, resolutionNs] of stamps) {
    it(`reads the time in "${first}"`, () => {
      const access = 'spi12: Read 08[0001001000000000].\n';
      const { entries, timing } = read(first + access + second + access);
      assert.equal(entries.at(1).timeNs! - entries.at(0).timeNs!, ns);
      assert.deepEqual(timing, { kind: 'stamps', resolutionNs });
    });
  }

  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`finds each line again in a long log in ${name}`, () => {
      const lineOf = (i: number) => `${'é'.repeat(i % 7)} Write 04[${hexDigits(i, 16)}].`;
      const lines = Array.from({ length: 9000 }, (_, i) => lineOf(i + 1));
      const log = readLog(sourceOfBytes('', encode(lines.join('\r\n'))));
      const entries = [...log.entries];
      assert.deepEqual(
        entries.map(({ line }) => log.textOf(line)),
        lines,
      );
      assert.ok(entries.every((entry) => 'value' in entry && entry.value!.lo === entry.line));
    });
  }

  describe('that is damaged', () => {
    const steps = ['w seq 1131451000000000', 'w tdr 9f00000000000000', 'r rdr 29cc000100'];
    const samples = [
      ...readdirSync(SESSIONS).map(session),
      ...LOG_KINDS.map((kind) => logOf(kind, steps)),
      ...Object.values(cases).map(([text]) => text),
    ];

    it('gives entries on its own lines, or a sentence', () => {
      const property = fc.property(
        fc.array(fc.noBias(fc.constantFrom(...samples)), { minLength: 1, maxLength: 3 }),
        fc.array(damage, { maxLength: 8 }),
        (texts, changes) => {
          const text = changes.reduce((damaged, change) => change(damaged), texts.join('\n'));
          try {
            const log = read(text, 0);
            for (const entry of log.entries) {
              assert.match(log.textOf(entry.line), /\S/);
              assert.doesNotMatch(shown(entry), /undefined|NaN/);
            }
          } catch (error) {
            if (!(error instanceof FormatError)) throw error;
          }
        },
      );
      fc.assert(property, { seed: 1, numRuns: 3000 });
    });

    for (const kind of LOG_KINDS) {
      it(`never loses a write of a ${kind} in silence, wherever it is cut after its verb`, () => {
        const whole = logOf(kind, ['r status 0001001000000000', 'w seq 1131451000000000']);
        const verb = [...whole.matchAll(/writeq|write|putscom/gi)].at(-1)!;
        for (let end = verb.index + verb[0].length; end <= whole.length; end++) {
          assert.equal(read(whole.slice(0, end)).entries.length, 2, whole.slice(0, end));
        }
      });
    }
  });
});
