import assert from 'node:assert/strict';
import { check, diagnose } from '../support/fixture';
import { main } from '../support/programs';

describe('the advice of a run', () => {
  it('names a forgotten load, but not to one who writes `seq` by hand', () => {
    check(`
      routine main
          engine 3
          send 3, be(0, 3)
      ;   ^^^^^^^^^^^^^^^^ ecc-uncorrectable: No \`load\` has run on engine 3
      end`);
    const { message } = diagnose(main('write seq, 0x1131451000000000', 'send 0x9F')).at(-1)!;
    assert.match(message, /or ECC mode 1 in `clock`\.$/);
  });

  it('names each test that a routine fails for', () => {
    const tests = [2, 3, 2].map((value, i) => `test "${i}"\nis_one(${value})\nend\n`).join('');
    const [found, ...others] = diagnose(`routine is_one(a)\nexpect a == 1\nend\n${tests}`);
    assert.deepEqual(others, []);
    assert.deepEqual(
      found.related!.map(({ place, message }) => [place.file.textAt(place), message.slice(0, 15)]),
      [
        ['is_one(2)', 'Called from her'],
        ['is_one(3)', 'Also from here:'],
        ['is_one(2)', 'Also from here.'],
      ],
    );
  });

  it('says why a word is left in TDR', () => {
    check(`
      sequence no_direction
          .n1 bits = 8
          select 1
          shift_n1  ; allow unknown-command
          deselect
      end
      sequence reload_alone
          .n2 reload
          select 1
          shift_n1 1
          shift_n2 1
          deselect
      end
      test "no tx"
          load no_direction
          send 6
      end
    ; ^^^ unfinished: add \`tx\` to \`.n1\`
      test "a send after pace"
          load reload_alone
          send 5
          pace
          send 5
      ;   ^^^^^^ deadlock: .n2 reload, force, tx, rx
      end
      test "the word of pace"
          load reload_alone
          send 5
          pace
          recv(1)
      end
    ; ^^^ unfinished: write \`.n2 reload, force, tx, rx\``);
  });

  it('names a line that calls itself once', () => {
    const [{ code, related }] = diagnose(main('main()'));
    assert.deepEqual([code, related?.length], ['step-limit', 1]);
  });
});
