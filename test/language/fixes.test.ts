import assert from 'node:assert/strict';
import type { DiagnosticCode } from '../../server/src/language/codes';
import { diagnose, fixed } from '../support/fixture';
import { codesOf } from '../support/programs';

/** Lines that start with `-` go, and those with `+` come. The result must be clean. */
function mends(code: DiagnosticCode, diff: string) {
  for (const eol of ['\n', '\r\n']) {
    const without = (sign: string) =>
      diff
        .split('\n')
        .map((line) => line.slice(6))
        .filter((line) => !line.startsWith(sign))
        .map((line) => line.slice(2))
        .join(eol);
    assert.equal(fixed(without('+'), code), without('-'));
    assert.deepEqual(codesOf(diagnose(without('-'))), []);
  }
}

describe('quick fixes', () => {
  it('add deselect at the end, below a last label', () => {
    mends(
      'missing-deselect',
      `
        sequence s
            .count1 1
            select 1
            shift_n1 1  ; the command
            bne_inc1 out
        out:
      +     deselect
        end`,
    );
  });

  it('put deselect in place of a last stop, and before another', () => {
    mends(
      'missing-deselect',
      `
        sequence s
            select 1
      -     stop
      +     deselect
        end`,
    );
    mends(
      'missing-deselect',
      `
        sequence s
            select 1
      - a:  stop
      + a:  deselect
      +     stop
            stop
        end`,
    );
  });

  it('keep a branch to an index on its opcode', () => {
    mends(
      'shift-without-select',
      `
        sequence s
            .count1 1
      +     select 1
            shift_n1 4
            shift_n1 8
      -     bne_inc1 1
      +     bne_inc1 2
            deselect
        end`,
    );
    mends(
      'unreachable',
      `
        sequence s
            .count1 1
      -     bne_inc1 2
      +     bne_inc1 1
      -     select 1
            deselect
        end`,
    );
  });

  it('add the pacing directive, and pace after the command', () => {
    mends(
      'unpaced-receive',
      `
        sequence block
            .count1 1
      +     .n2 reload, force, tx, rx
            select 1
            shift_n1 4
        next:
            shift_n2 8
            bne_inc1 next
            deselect
        end
        routine main
            load block
            send 3, be(0, 3)
      +     pace
            print recv(16)
        end`,
    );
  });

  const TWO_WORDS = `
        sequence block
      +     .n2 reload, force, tx, rx
            select 1
            shift_n1 1
            shift_n1 3
            shift_n2 8
            shift_n2 8
            deselect
        end
        routine command
            send 3
            send be(0, 3)
        end
        routine main
            load block`;

  for (const [shape, host] of Object.entries({
    'after a branch': `
            send 3
            if now()
                send be(0, 3)
            else
                send be(1, 3)
            end
      +     pace
            print recv(16)`,
    'in each side of a branch': `
            command()
            if now()
                poke 0, "a"
            end
      +     pace
            print recv(16)
            if now()
                send 3
                send be(0, 3)
      +         pace
                print recv(16)
            else
                send 3
                send be(1, 3)
      +         pace
                print recv(16)
            end`,
    'before a loop that receives': `
            write tdr, 3 << 56
            let address = 4
            send be(address, 3)
      +     pace
            repeat 2
                wait rdr_full
                print read(rdr)
            end`,
    'in a loop of transactions': `
            repeat 2
                command()
      +         pace
                print recv(8)
                print recv(8)
            end`,
  })) {
    it(`put pace ${shape}`, () => mends('unpaced-receive', `${TWO_WORDS}${host}\n        end`));
  }

  it('say so when they cannot see where pace goes', () => {
    const text = `${TWO_WORDS}\nboth()\nend\nroutine both\ncommand()\nprint recv(16)\nend`;
    const [found] = diagnose(text.replace(/^ *\+.*\n/m, ''));
    assert.match(found.fixes![0].title, /each host must then `pace`/);
  });

  it('add the pace that a deadlock asks for', () => {
    mends(
      'deadlock',
      `${TWO_WORDS.replace('+', ' ')}
            command()
      +     pace
            print recv(16)
        end`,
    );
  });

  it('count select lines from 1', () => {
    mends(
      'shift-without-select',
      `
        sequence s
      -     select 0
      +     select 1
            shift_n1 1
            deselect
        end`,
    );
  });

  it('compare with ==', () => {
    mends(
      'syntax',
      `
        routine main
      -     expect 1 = 1
      +     expect 1 == 1
        end`,
    );
  });

  it('remove a constant with its comments', () => {
    mends(
      'unused',
      `
      - ; About A.
      - .equ A, 1  ; and more
        routine main
        end`,
    );
  });

  it('keep the length of an N2 when they pace it', () => {
    mends(
      'unpaced-receive',
      `
        sequence block
      -     .n2 bits = 64, rx
      +     .n2 bits = 64, reload, force, tx, rx
            select 1
            shift_n1 4
            shift_n2
            shift_n2
            deselect
        end`,
    );
  });

  it('turn ECC off for a short receive, and on for a long one', () => {
    mends(
      'ecc-length',
      `
        sequence s
      -     .ecc check
      +     .ecc off
            select 1
            shift_n1 1
            shift_n2 1
            deselect
        end`,
    );
    mends(
      'shift-too-long',
      `
        sequence s
      +     .ecc check
            select 1
            shift_n1 4
            shift_n2 9
            deselect
        end`,
    );
  });
});
