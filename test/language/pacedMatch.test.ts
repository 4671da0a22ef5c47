import assert from 'node:assert/strict';
import { applyEdits } from '../../server/src/language/edits';
import { codesOf, programOf, run } from '../support/programs';

function tpmRead(counter: string, between: string, words = 2) {
  return `
.device tpm, engine = 4, waits = 2
sequence s
    ${counter}
    .match 0xFF01, ignore = 0xFF00
    select 1
    shift_n1 4
poll:
    shift_n2 1
    bne_rdr poll
    ${'shift_n2 8\n'.repeat(words)}
    deselect
end
routine main
    engine 4
    load s
    send ${0x7f + 8 * words}, be(0xD40F00, 3)
    ${between}
    print len(recv(${8 * words}))
end`;
}

describe('pacing in a sequence that polls with bne_rdr', () => {
  it('is not asked for', () => {
    assert.deepEqual(run(tpmRead('.counter 0x6500', 'wait index 4')).codes, []);
  });

  it('is still asked for if no path reaches the bne_rdr', () => {
    const text =
      'sequence s\nselect 1\nshift_n1 1\nshift_n2 8\nshift_n2 8\ndeselect\nstop\nbne_rdr 2\nend';
    assert.deepEqual(codesOf(programOf(text).diagnostics), ['unpaced-receive']);
  });

  for (const [paced, unpaced] of [
    ['.counter 0x6F00', '.counter 0x0000000000006500'],
    ['.n2 reload, force, tx, rx', '.n2 force, rx'],
  ]) {
    for (const words of [1, 2]) {
      it(`gets paced-match, and a fix that runs clean: ${paced}, ${words} words`, () => {
        const text = tpmRead(paced, 'pace', words);
        const [found, ...others] = programOf(text).diagnostics.filter((d) => d.severity !== 'hint');
        assert.deepEqual([found.code, others], ['paced-match', []]);
        const fixed = applyEdits(text, found.fixes![0].edits);
        assert.ok(fixed.includes(unpaced) && !fixed.includes('pace'), fixed);
        assert.deepEqual(run(fixed).codes, []);
      });
    }
  }
});
