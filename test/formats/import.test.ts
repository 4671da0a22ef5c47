import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decodeText } from '../../server/src/formats/text';
import { hexWord } from '../../server/src/hardware/notation';
import { Offset, REGISTERS } from '../../server/src/hardware/registers';
import { firstError } from '../../server/src/language/program';
import type { HostAccess } from '../../server/src/runtime/observer';
import { records } from '../conformance/records';
import { codesOf, programOf, run } from '../support/programs';
import { IMAGE, importText, LOG_KINDS, logOf, replayed } from './logs';
import { SAVED_IN_ANY_CASE } from './savedAs';

const data = (name: string) => readFileSync(join(__dirname, 'data', name), 'utf8');
const mainOf = (source: string) => source.slice(source.indexOf('routine main'));

function runsClean(source: string) {
  const result = run(source, { image: IMAGE });
  assert.deepEqual([...codesOf(result.program.diagnostics), ...result.codes], []);
  return result;
}

/** The recordings provoke errors on purpose, so the program is told to go on after them. */
function accessesOf(imported: string) {
  const source = imported
    .replace('routine main', '$& ; allow sequencer-error, tdr-overrun, rdr-underrun')
    .replace(/^ *expect 0.*/gm, '');
  const steps: string[] = [];
  const accessed = ({ direction, address, value }: HostAccess) =>
    steps.push(
      `${direction[0]} ${REGISTERS[address]!.name} ${hexWord(value).slice(2).toLowerCase()}`,
    );
  const { passed } = run(source, { image: IMAGE }, { accessed });
  return { steps, passed };
}

const IDLE = 'r status 0001001000000000';
const BUSY = 'r status 0004020200000000';
const FULL = 'r status 8001001400000000';
const transaction = (seq: string, tdr: string, rdr?: string) => [
  ...[IDLE, 'w counter 0', `w seq ${seq}`, `w tdr ${tdr}`],
  ...(rdr ? [BUSY, BUSY, FULL, `r rdr ${rdr}`] : []),
];
const READ_ID = transaction('1131451000000000', '9f00000000000000', '29cc000100');
const WRITE = [
  ...transaction('1131100000000000', '0600000000000000'),
  ...transaction('1135100000000000', '020001002a000000'),
];
const READ = transaction('1134411000000000', '0300010000000000', '2a');
const poll = (answer: string) => transaction('1131411000000000', '0500000000000000', answer);

describe('import', () => {
  it("turns QEMU's trace into a program that prints what it logged", () => {
    const source = importText(data('qemu-trace.log'));
    assert.equal(source, data('qemu-trace.spiseq'));
    const logged = [...source.matchAll(/recv.*logged (.*)/g)].map(([, bytes]) => bytes);
    assert.deepEqual(runsClean(source).output, logged);
  });

  it("reads QEMU's own qtest log, also where its trace is in the same file", () => {
    const source = importText(data('qemu-trace.log') + data('qemu-qtest.log'));
    assert.match(source, /^\.target qemu$/m);
    assert.deepEqual(runsClean(source).output, ['29 CC 00 01 00']);
  });

  for (const kind of LOG_KINDS) {
    it(`folds the polling in a ${kind}`, () => {
      const source = importText(`Booting...\n${logOf(kind, READ_ID)}\x1b[32mdone\x1b[0m\n`);
      const expected = `routine main
    load read_id
    send SPID
    print recv(5)  ; logged 29 CC 00 01 00; polled 3 times
end
`;
      assert.equal(mainOf(source), expected);
      assert.deepEqual(runsClean(source).output, ['29 CC 00 01 00']);
    });

    it(`waits out the write cycle of a ${kind} only if its time allows that`, () => {
      const { codes, output } = run(importText(logOf(kind, [...WRITE, ...READ])));
      assert.deepEqual(
        [codes, output],
        kind === 'qtest log' ? [['device-busy'], ['00']] : [[], ['2A']],
      );
    });

    for (const [name, save] of Object.entries(SAVED_IN_ANY_CASE)) {
      it(`gives the same for a ${kind} saved with ${name}`, () => {
        const log = logOf(kind, READ_ID);
        assert.equal(importText(decodeText(save(log))), importText(log));
      });
    }
  }

  it("folds a driver's wait for the SEEPROM, and gets the same answers", () => {
    const busy = Array.from({ length: 20 }, () => poll('03')).flat();
    const source = importText(logOf('Linux log', [...WRITE, ...busy, ...poll('00')]));
    assert.match(source, /repeat 19\n +send RDSR\n/);
    assert.deepEqual(runsClean(source).output, [...Array(20).fill('03'), '00']);
  });

  it('takes over a clock that was set before the log began', () => {
    const source = importText(logOf('Linux log', ['r clock 0138000a00000000', ...READ_ID]));
    assert.match(source, /\.via fsi2spi.*write clock, 0x0138000A00000000/s);
    runsClean(source);
  });

  it('shows a sequence that is never started, unless it only tidies up', () => {
    const standby = ['w clock 0344000200000000', 'w seq 1134491000000000'];
    assert.doesNotMatch(importText(logOf('pdbg session', [...READ_ID, ...standby])), /1134491/);
    assert.match(importText(logOf('pdbg session', standby.slice(1))), /load standby/);
  });

  it('keeps the controllers of a Linux log apart', () => {
    const log = logOf('Linux log', READ_ID);
    const source = importText(log.replaceAll('spi12', 'spi10') + log.replaceAll('spi12', 'spi13'));
    assert.deepEqual(source.match(/engine \d/g), ['engine 0', 'engine 3']);
    runsClean(source);
  });

  it("follows a script's masks and sleeps, and skips its comments", () => {
    const script = `#!/bin/sh
# pdbg putscom 0xc0047 0xbad
pdbg -p0 putscom 0xf000f 0x1
pdbg -p0 putscom 0xc0043 0xFFFFFFFFFFFFFFFF 0x0F00000000000000; sleep 0.25
`;
    assert.match(
      mainOf(importText(script)),
      /^.*\n +write clock, 0x0F44000000000000 .*\n +delay 250 ms\nend\n$/,
    );
  });

  it('explains a failure in the log, and fails there too', () => {
    const steps = ['w seq 1148100000000000', 'w tdr 0300000000000000', 'r status 0804002100000200'];
    const source = importText(logOf('pdbg session', steps));
    assert.match(source, /write seq, 0x1148100000000000 .*n2-before-n1/);
    assert.match(source, /^; Line 2 of the log: error: .*\[n2-before-n1\]$/m);
    assert.deepEqual(run(source).codes, ['sequencer-error']);
  });

  it("keeps a driver's mistake for the checker to find", () => {
    const source = importText(
      logOf('Linux log', transaction('1131100000000000', '0600ff0000000000')),
    );
    assert.deepEqual(run(source).codes, ['send-mismatch']);
  });

  const checked: Record<string, string[]> = {
    'drivers/sbe-read.qtest': [],
    'drivers/sbe-read-ecc.qtest': [],
    'drivers/linux-write-read.dmesg': [],
    'drivers/bad-word.qtest': ['ecc-uncorrectable'],
    'drivers/tpm-too-fast.qtest': ['clock-too-fast'],
    'drivers/wrong-address.qtest': ['expect-failed'],
    'drivers/unpaced.dmesg': ['unpaced-receive'],
    'drivers/short-sequence.dmesg': ['deadlock'],
    'drivers/no-write-wait.qtest': ['device-busy'],
    'drivers/no-polling.qtest': ['race'],
    'sessions/no-write-poll.log': ['device-busy'],
    'sessions/hang.log': ['expect-failed'],
    'sessions/failed-access.log': ['expect-failed'],
    'sessions/cut-start.log': [],
    'sessions/register-dump.log': [],
  };
  for (const [name, expected] of Object.entries(checked)) {
    it(`turns ${name} into a program that gives ${expected.join() || 'nothing'}`, () => {
      const source = importText(data(name));
      const { program, codes } = run(source);
      assert.deepEqual([...new Set([...codesOf(program.diagnostics), ...codes])], expected);
      assert.doesNotMatch(source, /; allow/);
    });
  }

  it('keeps a switch of the port mux', () => {
    const source = importText(`pdbg putcfam 0x2928 0xf0000000\n${logOf('pdbg session', READ_ID)}`);
    assert.deepEqual(run(source).codes, ['port-mux']);
  });

  it('stops at a sequence that never ends on the simulator', () => {
    const steps = ['w mm 12340000', ...transaction('1131416210000000', '05'), ...READ_ID];
    assert.match(mainOf(importText(logOf('pdbg session', steps))), /send.*\n.*never ends.\nend/);
  });

  const refusals: [string, string, object][] = [
    [
      'no access',
      'hello\nclock_step 5\n',
      { message: /No line is an access.*pnv_spi_write.*putscom/s },
    ],
    ['a line cut short', '\npnv_spi_write addr 0x38 va', { line: 2, message: /cut short/ }],
    [
      'a value of 17 digits',
      'writeq 0x603fc00600238 0x11344810000000000',
      { line: 1, message: /not a 64-bit value/ },
    ],
    ['a shell variable', 'pdbg putscom 0xc0047 $SEQ', { line: 1, message: /"\$SEQ" is not/ }],
    [
      'two processors',
      'pdbg -p0 getscom 0xc0048\npdbg -p 1 getscom 0xc0048',
      { line: 2, message: /processor 1/ },
    ],
  ];
  for (const [what, log, error] of refusals) {
    it(`refuses a log with ${what}`, () => assert.throws(() => importText(log), error));
  }

  it('refuses a log with too many different sequences', () => {
    const steps = Array.from({ length: 10_001 }, (_, i) => [`w counter ${i}00000000`, 'w tdr 0']);
    const log = logOf('QEMU trace', ['w seq 1131100000000000', ...steps.flat()]);
    assert.throws(() => importText(log), /more than 10000 different sequences/);
  });

  describe('of the conversations recorded from QEMU', () => {
    const recordings = records<{ name: string; steps: string[] }>('qemu-recordings.jsonl');
    const isData = (step: string) => /^(w tdr|r rdr)/.test(step);

    it('moves the same data', () => {
      for (const { name, steps } of recordings) {
        const found = accessesOf(importText(logOf('QEMU trace', steps), { image: IMAGE }));
        assert.deepEqual(found.steps.filter(isData), steps.filter(isData), name);
      }
    });

    it('makes the very same accesses with `exact`', () => {
      for (const { name, steps } of recordings) {
        const found = accessesOf(
          importText(logOf('qtest log', steps), { exact: true, image: IMAGE }),
        );
        assert.deepEqual(found, { steps, passed: true }, name);
      }
    });
  });

  it('gives a valid program for any accesses, which runs to its end if the log has no finding', () => {
    const value = fc.oneof(
      fc.constantFrom(
        '0',
        '1134481000000000',
        '113448e210000000',
        '200000f00',
        '0344000200000000',
        '0344005000000000',
        '034400a000000000',
        '0600000000000000',
        '0200000011000000',
      ),
      fc.bigInt(0n, 2n ** 64n - 1n).map((number) => number.toString(16)),
    );
    const register = fc.constantFrom(...Object.keys(Offset), 'tdr', 'tdr', 'rdr', 'seq');
    const step = fc
      .tuple(fc.constantFrom('w', 'w', 'r'), register, value)
      .map((parts) => parts.join(' '));
    const steps = fc.array(step, { minLength: 1, maxLength: 30, size: 'max' });
    const property = fc.property(
      fc.constantFrom(...LOG_KINDS),
      steps,
      fc.boolean(),
      (kind, steps, exact) => {
        const source = importText(logOf(kind, steps), { exact });
        assert.equal(firstError(programOf(source)), undefined, source);
        if (replayed(logOf(kind, steps)).codes.length === 0 && !exact)
          assert.ok(run(source).passed, source);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
