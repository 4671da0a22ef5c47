// Files as people save them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAVED_AS } from '../formats/savedAs';
import { scratch, spiseq } from '../support/cli';

const program = (include: string, image: string) => `.INCLUDE "${include}"
.Device SEEPROM, image = "${image}"
ROUTINE main
    Load fetch(2) ; two bytes
    SEND 0X03, BE(4, 3)
    print RECV(2)
End
`;
const INCLUDED = 'sequence fetch(n = 1)\n  SELECT 1\n  Shift_N1 4\n  shift_n2 n\n  deselect\nend\n';
const HEX = ':0100040021DA\n:00000001FF\n';

describe('a program, its include and its image', () => {
  for (const [name, save] of Object.entries(SAVED_AS)) {
    it(`run the same when saved with ${name}`, () => {
      const cwd = scratch({
        'a.spiseq': save(program('b.spiseq', 'c.hex')),
        'b.spiseq': save(INCLUDED),
        'c.hex': save(HEX),
      });
      const { output, diagnostics } = spiseq(['run', 'a.spiseq', '--json'], { cwd }).json();
      assert.deepEqual({ output, diagnostics }, { output: ['21 FF'], diagnostics: [] });
    });
  }

  it('may have spaces and accents in every path, and so may what is saved', () => {
    const cwd = scratch({
      'mon été.spiseq': program('mes outils/répété.spiseq', 'puce é.hex'),
      'mes outils/répété.spiseq': INCLUDED,
      'puce é.hex': HEX,
    });
    const saving = ['--save-image', 'après coup.srec', '--vcd', 'onde é.vcd'];
    assert.equal(spiseq(['run', 'mon été.spiseq', ...saving], { cwd }).stdout, '21 FF\n');
    assert.match(readFileSync(join(cwd, 'après coup.srec'), 'utf8'), /^S224000000FFFFFFFF21FF/m);
    assert.match(readFileSync(join(cwd, 'onde é.vcd'), 'utf8'), /\$var wire 1 \S+ miso/);
  });

  it('are refused, with the cause, for Latin-1 in a string', () => {
    const cwd = scratch({
      'a.spiseq': Buffer.from('routine main\n    print "é"\nend\n', 'latin1'),
    });
    const { status, stderr } = spiseq(['run', 'a.spiseq'], { cwd });
    assert.match(stderr, /a\.spiseq:2:\d+: error: .*UTF-8/);
    assert.equal(status, 1);
  });
});
