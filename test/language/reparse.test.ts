import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { KEYWORDS } from '../../server/src/language/vocabulary';
import { damage, mutants } from '../support/mutations';

const SEED = 7;

const EVERY_STATEMENT = `.include <seeprom>
.include "other.spiseq"
.target qemu
.via fsi2spi
.timing overlap
.occ p10
.device stub, engine = 1, select
.inject crc, frame = 2
.equ A, ~(1 + 'A') * len([x"01", "b"][0])  ; a comment
sequence s(n = 2, m = A)
    .n1 bits = 8, tx
    .n2 reload
    .count1 n
    .count2 m
    .counter 0
    .match 1, ignore = 2
    .mm 3
    .ecc check
    select 1
again: shift_n1
    shift_n2 8
    bne_rdr again
    bne_inc1 0
    bne_inc2 0
    transfer_tdr
    .byte 010
    deselect
    stop
end
routine r(a, b)
    let c = stop()
    stop()
    c += a
    c++
    repeat 3 as i
        if a
            break
        else if b
            continue
        else
            return
        end
    end
    while c
        return "\\q"
    end
    this is broken
end
test "t" expects deadlock, race
    engine 1
    load s(1)
    send 1, 2
    pace
    wait index 2
    delay 1 ms
    write seq, 0
    poke 0, [1]
    putcfam 0, 1
    reply x"00"
    reset
    print
    expect 1, "why"
end
`;

function treeOf({ lines, statements, syntaxErrors }: SourceFile) {
  const errors = syntaxErrors.map(({ place, message }) => [place.start, place.end, message]);
  return { lines, statements, errors };
}

/** Applies the changes in turn, and also checks that no earlier version is touched. */
function parsesAlike(text: string, changes: ((text: string) => string)[]) {
  let file = new SourceFile('', text);
  for (const change of changes) {
    const earlier = file;
    file = new SourceFile('', change(earlier.text), earlier);
    for (const one of [file, earlier]) {
      assert.deepEqual(treeOf(one), treeOf(new SourceFile('', one.text)));
    }
  }
}

describe('parsing after an edit', () => {
  const changes = fc.array(damage, { minLength: 1 });

  it('moves every kind of statement', () => {
    const used = new SourceFile('', EVERY_STATEMENT).lines.map(
      ({ statement }) => statement && 'keyword' in statement && statement.keyword.text,
    );
    assert.deepEqual(
      KEYWORDS.filter(({ word }) => !used.includes(word)),
      [],
    );
    parsesAlike(EVERY_STATEMENT, [(text) => `\n\n\n${text}`, (text) => text.slice(1)]);
  });

  it('follows lines into a sequence and out of it', () => {
    parsesAlike(`routine r\n${'stop()\n'.repeat(100)}end\n${EVERY_STATEMENT}`, [
      (text) => text.replace('routine', 'sequence'),
      (text) => text.replace('sequence', 'routine'),
    ]);
  });

  it('gives what parsing from nothing gives, after any damage to those statements', () => {
    const property = fc.property(fc.constant(EVERY_STATEMENT), changes, parsesAlike);
    fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  it('gives what parsing from nothing gives, after any damage to a shipped program', () => {
    fc.assert(fc.property(mutants(25), changes, parsesAlike), { seed: SEED, numRuns: 100 });
  });
});
