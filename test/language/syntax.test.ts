import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { OPCODES } from '../../server/src/hardware/opcodes';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { KEYWORDS } from '../../server/src/language/vocabulary';
import { check, fixed } from '../support/fixture';
import { codesOf, main, programOf, run, shown } from '../support/programs';

const TOUR = fs.readFileSync(inProject('examples', 'firmware_tour.spiseq'), 'utf8');

describe('syntax', () => {
  it('matches its own words in any case, and the user’s exactly', () => {
    const { output } = run(`
      .EQU a, 1
      .Equ A, 2
      .TARGET QEMU
      SEQUENCE s
          .N2 RELOAD, Force, TX, rx
          .ECC Off
          SELECT 1
      End:  Shift_N1 1
          DESELECT
      END
      ROUTINE main
          LOAD s
          WAIT IDLE
          Repeat 1 AS i
              PRINT a, A, LEN("x"), READ(SEQ), i
          END
      END`);
    assert.deepEqual(output, ['0x1 0x2 0x1 0x1131100000000000 0x0']);
  });

  it('reserves no word', () => {
    const { output } = run(`
      .equ WRITE, 2
      .equ end, 3
      routine stop(select)
          return select
      end
      routine main
          let status = 4
          let len = len("ab")
          let let = 5
          let größe = 6
          let 長さ = 7
          write mm, status
          stop(0)
          print WRITE, end, read(mm), len, let, größe, 長さ, stop(8)
      end`);
    assert.deepEqual(output, ['0x2 0x3 0x4 0x2 0x5 0x6 0x7 0x8']);
  });

  it('takes both kinds of comment, a BOM, tabs and pasted spaces', () => {
    const { output } = run('\uFEFFroutine main // one\n\tprint\u00A06 / 2// two\nend;three');
    assert.deepEqual(output, ['0x3']);
  });

  it('knows every word of the vocabulary', () => {
    const grammar = fs.readFileSync(inProject('grammar', 'spiseq.peggy'), 'utf8');
    for (const word of [
      ...KEYWORDS.map(({ word }) => word),
      ...OPCODES.map(({ mnemonic }) => mnemonic),
    ]) {
      assert.ok(grammar.includes(`"${word}"i`), word);
    }
  });

  it('names what is wrong with a literal', () => {
    check(String.raw`
      .equ A, 010
      ;       ^^^ syntax: Write 10 for decimal
      .equ B, 12abc
      ;       ^^^^^ syntax: is not a number
      .equ C, 0x1FFFFFFFFFFFFFFFF
      ;       ^^^^^^^^^^^^^^^^^^^ out-of-range: 64 bits
      .equ D, x"123"
      ;       ^^^^^^ syntax: two digits
      .equ E, "C:\data"
      ;          ^^ syntax: not an escape
      .equ F, "open
      ;       ^^^^^ syntax: no closing
      .equ G, “curly”
      ;       ^ syntax: straight double quotes
      .equ H, -1
      ;       ^ syntax: unsigned`);
  });

  it('says what a line lacks, and its form', () => {
    check(`
      .equ A 1
      ;      ^ syntax: Expected \`,\`, but found \`1\`. The form is \`.equ NAME, VALUE\`.
      # a comment
    ; ^ syntax: A comment starts with
      sequence s(n)
      ;           ^ syntax: Expected \`=\`
      end
      routine main
          delay 5
      ;         ^ syntax: Expected \`ns\`, \`us\` or \`ms\`, but the line ends
          send 1 +
      ;          ^ syntax: Expected a value
          send 1 2
      ;          ^ syntax: Expected \`,\` or the end of the line
          print (1
      ;         ^^ syntax: Expected \`)\`
          if A = 1
      ;        ^ syntax: Write \`==\`
          end
          x = 1
      ;   ^ undefined-name: Define it first: \`let x = ...\`
          frobnicate 1
      ;   ^^^^^^^^^^ syntax: is not a statement
      end`);
  });

  it('says where a statement belongs', () => {
    check(`
      select 1
    ; ^^^^^^ syntax: belongs in a sequence, not outside any block
      sequence s
          send 1
      ;   ^^^^ syntax: belongs in a routine or a test
      end
      routine main
          again: pace
      ;   ^^^^^ syntax: A label belongs in a sequence
          .equ A, 1
      ;   ^^^^ syntax: outside any block
          else
      ;   ^^^^ syntax: has no \`if\`
      end`);
  });

  it('blames the block that lacks its end', () => {
    check(`
      routine main
          if 1
      ;   ^^^^ syntax: This \`if\` has no \`end\`
              other()
      end
      routine other
    ; ^^^^^^^^^^^^^ syntax: This \`routine\` has no \`end\`
          pace`);
    check(`
      routine main
      end
      end
    ; ^^^ syntax: no block to close`);
  });

  it('offers the word that was meant', () => {
    assert.equal(fixed('sequence s\n  selcet 1\nend', 'syntax'), 'sequence s\n  select 1\nend');
    assert.equal(fixed('.inlcude <seeprom>', 'syntax'), '.include <seeprom>');
    assert.equal(fixed(main('x = 1'), 'undefined-name'), main('let x = 1'));
  });

  it('gives one error for one spoilt line, whichever it is', () => {
    const lines = TOUR.split('\n');
    const spoilers = [
      (line) => line.replace(/^(\s*[.\w]+.*?)(\s*;.*)?$/, '$1 ?'),
      (line) => line.replace(/^(\s*\.?\w)(\w)(\w)(?!\w*[:(])/, '$1$3$2'),
    ];
    for (const [number, line] of lines.entries()) {
      for (const spoilt of spoilers.map((spoil) => spoil(line)).filter((text) => text !== line)) {
        const { diagnostics } = programOf(lines.with(number, spoilt).join('\n'));
        assert.deepEqual(
          codesOf(diagnostics),
          ['syntax'],
          `${spoilt}\n${diagnostics.map(shown).join('\n')}`,
        );
        assert.equal(
          diagnostics[0].place.file.lineNumberAt(
            diagnostics.find(({ code }) => code === 'syntax')!.place.start,
          ),
          number,
        );
      }
    }
  });

  it('counts positions in UTF-16 units, with any line end', () => {
    const file = new SourceFile('/a', 'a\r\n😀b\rc\n');
    assert.deepEqual(file.positionAt(5), { line: 1, character: 2 });
    assert.deepEqual(file.positionAt(9), { line: 3, character: 0 });
    assert.equal(file.offsetAt({ line: 0, character: 99 }), 1);
    assert.equal(file.offsetAt({ line: 99, character: 0 }), 9);
  });
});
