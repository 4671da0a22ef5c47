// Bugs that real firmware shipped, each in its wrong form and its right one. The two that need
// FSI are with the tests of the routes.
import assert from 'node:assert/strict';
import { disassemble } from '../../server/src/language/sequences/disassembler';
import { wordOf } from '../../server/src/hardware/word';
import { diagnose } from '../support/fixture';
import { codesOf, main } from '../support/programs';

const PACED = 0x0000000200000f00n;

/** The sequence `s` with these register values, and a `main` that loads it. */
function driver(
  seq: bigint,
  { counter = 0n, mm = 0n, ecc = 'off' as 'off' | 'check' },
  ...host: string[]
) {
  const values = { seq: wordOf(seq), counter: wordOf(counter), mm: mm ? wordOf(mm) : undefined };
  return disassemble({ name: 's', ...values, ecc }).source + main('load s', ...host);
}

function bug(title: string, code: string, wrong: string, right: string, words: string[] = []) {
  it(`${title}: ${code}`, () => {
    const found = diagnose(wrong).find((diagnostic) => diagnostic.code === code);
    assert.ok(found, `Found only: ${codesOf(diagnose(wrong)).join()}`);
    for (const word of words) assert.ok(found.message.includes(word), found.message);
    assert.deepEqual(codesOf(diagnose(right)), []);
  });
}

describe('bugs that firmware shipped', () => {
  const READ = 'send 3, be(0, 3)';
  const secure = (text: string) => `.target p10_secure\n${text}`;
  const stub = (text: string) => `.device stub\n${text}`;

  bug(
    'Linux 2b3cef0fc757, 12 bytes to one shift',
    'send-mismatch',
    stub(driver(0x1138100000000000n, {}, 'send "twelve bytes"')),
    stub(driver(0x1138341000000000n, {}, 'send "twelve bytes"')),
  );
  bug(
    'Linux 7909eebb2bea, a looped receive with no reload',
    'unpaced-receive',
    driver(0x113448e210000000n, { counter: 0x0000000200000000n }, READ, 'recv(24)'),
    driver(0x113448e210000000n, { counter: PACED }, READ, 'pace', 'recv(24)'),
  );
  bug(
    'SBE 122647cc0, reload with no dummy write',
    'deadlock',
    driver(0x113448e210000000n, { counter: PACED }, READ, 'recv(24)'),
    driver(0x113448e210000000n, { counter: PACED }, READ, 'pace', 'recv(24)'),
    ['`pace`'],
  );
  for (const [seq, host] of [
    [0x1131411000000000n, ['send 5', 'recv(1)']],
    [0x1134481000000000n, [READ, 'recv(8)']],
  ] as const) {
    bug(
      `SBE 122647cc0 and Hostboot 6d34e85eeb, ${host[1]} under ECC`,
      'ecc-length',
      driver(seq, { ecc: 'check' }, ...host),
      driver(seq, {}, ...host),
    );
  }
  bug(
    'Odyssey SBE 0f6a8065, a command left selected',
    'missing-deselect',
    driver(0x1131000000000000n, {}, 'send 6'),
    driver(0x1131100000000000n, {}, 'send 6'),
  );
  bug(
    'Odyssey SBE 0f6a8065, a write left selected',
    'missing-deselect',
    stub(driver(0x113438e200000000n, {}, READ, 'send "8 bytes."')),
    stub(driver(0x113438e210000000n, {}, READ, 'send "8 bytes."')),
  );
  bug(
    'Hostboot 0b2569abd2 and Linux 49c9fc1d7c10, a loop in secure mode',
    'secure-loop',
    secure(driver(0x113438e210000000n, {})),
    secure(driver(0x1134383838383810n, {})),
  );
  bug(
    'Linux 34d34a56a5ea, four receives in secure mode',
    'secure-receive',
    secure(driver(0x1134484848481000n, {}, READ, 'recv(32)')),
    secure(driver(0x1134481000000000n, {}, 'repeat 4', READ, 'recv(8)', 'end')),
  );
  bug(
    'Hostboot 0dc31acb95, RDR left full',
    'unfinished',
    driver(0x1134481000000000n, {}, READ),
    driver(0x1134481000000000n, {}, READ, 'recv(8)'),
  );
  const stored = (check: string) =>
    driver(
      0x1134491000000000n,
      { ecc: 'check' },
      `poke 0, ["XIP SEPM", ${check}]`,
      READ,
      'recv(8)',
    );
  bug(
    'Odyssey SBE 44b4839c, an inverted check byte',
    'ecc-uncorrectable',
    stored('0xE7 ^ 0xFF'),
    stored('0xE7'),
    ['inverted'],
  );

  const polling = (mm: bigint) =>
    `.device tpm\n${driver(0x1134416244100000n, { mm }, 'send 0x83, be(0xD40F00, 3)', 'wait index 4', 'recv(4)')}`;
  bug(
    'QEMU a613b9d321f5, a match that never comes',
    'step-limit',
    polling(0xff42ff00n),
    polling(0xff01ff00n),
    ['wants 0xFF42', 'seeing 0x0000'],
  );
  bug(
    'QEMU f1f756f30598, a branch above index 7, and an N1 in the last slot',
    'out-of-range',
    driver(0x1134e91000000000n, {}, READ),
    stub(driver(0x1131313131313131n, {}, 'repeat 7', 'send 0', 'end', 'reset')).replace(
      'sequence s',
      '$& ; allow missing-deselect',
    ),
  );
});
