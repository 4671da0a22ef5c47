import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { Range } from 'vscode-languageserver-types';
import { inProject } from '../../scripts/lib/paths';
import { formatting } from '../../server/src/ide/layout';
import { format } from '../../server/src/language/format/formatter';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { edited } from '../ide/fixture';
import { mutants, SHIPPED_PROGRAMS } from '../support/mutations';
import { programOf } from '../support/programs';

const formatted = (text: string) => format(new SourceFile('', text));

const UNTIDY = `  .include < seeprom >
.equ A,1;one
   .EQU LONGER ,0x1_0ULL   // two

.device tpm,engine=4
sequence s( n=1,m = 2 )
.n2 bits=8*n,rx ; a
  ; its own line
    select(1)
; above a label
  next :
go:shift_n1 ; b
            ; goes on
   again:   bne_rdr   next  
 end
routine f( )
if(A)
send[ 1,x"0A  0b" ],"a ;  b" [0]
        else
repeat 2 as i
delay 100us
let i=~ i&&!( i<<1 )
end
end
load s( 1 )
wait index(4)
expect f( )==1 ,"why"
end`;

const TIDY = `.include <seeprom>
.equ A,      1         ;one
.EQU LONGER, 0x1_0ULL  // two

.device tpm, engine = 4
sequence s(n = 1, m = 2)
    .n2 bits = 8 * n, rx  ; a
    ; its own line
    select (1)
; above a label
next:
go: shift_n1              ; b
                          ; goes on
again: bne_rdr next
end
routine f()
    if (A)
        send [1, x"0A  0b"], "a ;  b"[0]
    else
        repeat 2 as i
            delay 100 us
            let i = ~i && !(i << 1)
        end
    end
    load s(1)
    wait index (4)
    expect f() == 1, "why"
end
`;

describe('the formatter', () => {
  for (const eol of ['\n', '\r\n', '\r']) {
    it(`lays out a file, and keeps ${JSON.stringify(eol)}`, () => {
      assert.equal(formatted(UNTIDY.replaceAll('\n', eol)), TIDY.replaceAll('\n', eol));
    });
  }

  it('keeps mixed line ends, and an empty file', () => {
    assert.equal(formatted('.equ A,1\r\n\n; a \r'), '.equ A, 1\r\n\n; a\r');
    assert.equal(formatted(''), '');
  });

  it('leaves a broken line alone', () => {
    const broken = ' send 1,, 2  \n  print  010\n select  1\n';
    assert.equal(
      formatted(`routine f\n${broken}pace\nend\n`),
      `routine f\n${broken}    pace\nend\n`,
    );
  });

  it('leaves a block alone that lacks an `end`, since its indentation shows where', () => {
    const text = 'routine f\n  if 1\n    pace\nend\n';
    assert.equal(formatted(`${text} .equ A,1\n`).slice(0, text.length), text);
  });

  it('formats only the lines of a range', () => {
    const text = 'routine f\npace\npace\npace\nend\n';
    const edits = formatting(new SourceFile('', text), Range.create(2, 0, 3, 0));
    assert.equal(edited(text, edits), 'routine f\npace\n    pace\npace\nend\n');
  });

  it('changes only white space and no meaning, and nothing the second time', function () {
    this.timeout(120_000);
    const meaningOf = (text: string) => {
      const { file, ownSequences, sequences, diagnostics } = programOf(text);
      const tree = JSON.stringify(file.statements, (key, value) => {
        if (['start', 'end', 'extent'].includes(key)) return undefined;
        return typeof value === 'bigint' ? String(value) : value;
      });
      return {
        tree,
        bits: ownSequences.map((one) => sequences.withDefaults(one).assembly.configuration),
        codes: diagnostics.map(({ code }) => code),
        characters: text.replace(/\s/g, ''),
        lineEnds: text.trimEnd().match(/\r\n?|\n/g),
      };
    };
    const property = fc.property(mutants(40), (text) => {
      const once = formatted(text);
      assert.deepEqual(meaningOf(once), meaningOf(text));
      assert.equal(formatted(once), once);
    });
    fc.assert(property, { seed: 3, numRuns: 300, examples: [[UNTIDY]] });
  });

  for (const name of SHIPPED_PROGRAMS) {
    it(`has nothing to change in ${name}`, () => {
      const text = fs.readFileSync(inProject(name), 'utf8');
      assert.equal(formatted(text), text);
    });
  }
});
