import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { onPath } from '../../scripts/lib/paths';
import { cHeader, cMacros, type SequenceValues } from '../../server/src/formats/cHeader';
import { wordOf } from '../../server/src/hardware/word';
import { skipWithout } from '../support/skip';

const POLL: SequenceValues = {
  name: 'poll',
  seq: wordOf(0x1134416210000000n),
  counter: wordOf(0xf00n),
  mm: wordOf(0xff01ff00n),
  ecc: 'off',
};

describe('C header', () => {
  it('has the assembly above the values', () => {
    const expected = `/*
 * sequence poll
 *     .n2 reload, force, tx, rx
 *     .match 0xFF01, ignore = 0xFF00
 *     select 1
 *     shift_n1 4
 * poll:
 *     shift_n2 1
 *     bne_rdr poll
 *     deselect
 * end
 */
#define POLL_SEQ      0x1134416210000000ULL
#define POLL_COUNTER  0x0000000000000F00ULL
#define POLL_MM       0x00000000FF01FF00ULL
#define POLL_ECC_MODE 1 /* off */
`;
    assert.equal(cMacros([POLL]), expected);
  });

  it('compiles with no warning, twice over, whatever the names', function () {
    if (!onPath('gcc')) skipWithout(this, 'gcc');
    const names = ['poll', 'POLL', 'poll_2', 'réglé', '読む'];
    const sequences = names.map((name, i) => ({ ...POLL, name, counter: wordOf(BigInt(i)) }));
    const header = cHeader(sequences, 'my files/1 é*??\u202E\n#error.spiseq');
    const checks = ['POLL', 'POLL_2', 'POLL_2_2', 'REGLE', 'U8AADU3080'].map(
      (name, i) => `_Static_assert(${name}_COUNTER == ${i} && ${name}_SEQ >> 56 == 0x11, "");\n`,
    );
    const flags = ['-std=c11', '-Wall', '-Wextra', '-Werror', '-fsyntax-only', '-x', 'c', '-'];
    assert.equal(
      execFileSync('gcc', flags, { input: header + header + checks.join('') }).length,
      0,
    );
  });
});
