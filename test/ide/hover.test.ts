import assert from 'node:assert/strict';
import { Range } from 'vscode-languageserver-types';
import { codeLenses } from '../../server/src/ide/annotations';
import { hover } from '../../server/src/ide/hover';
import { inlayHints } from '../../server/src/ide/annotations';
import { EditorCommand } from '../../server/src/protocol/editor';
import { main } from '../support/programs';
import { fixture, sequence } from './fixture';

const BLOCK = `sequence block(words = 3)
    .count1 words - 1
    .n2 reload, force, tx, rx
    select 1
    shift_n1 4
next:
    shift_n2 8
    bne_inc1 next
    deselect
end
`;

function hovered(text: string) {
  const { program, position } = fixture(text, { 'lib.spiseq': '.equ X, 1' });
  return hover(program, position)?.contents.value;
}

const inBlock = (word: string) => BLOCK.replace(word, `‸${word}`);

describe('hover', () => {
  const SAYS: [text: string, ...parts: string[]][] = [
    [inBlock('shift_n1'), 'Index 1, byte `0x34`', 'sends 4 bytes from TDR.'],
    [inBlock('shift_n2'), 'sends 8 bytes from TDR and receives 8 bytes', 'waits for `pace`'],
    [inBlock('bne_inc1'), 'byte `0xE2`, with `words = 3`', 'from index 2 run 3 times'],
    [sequence('.n1 bits = 12, rx', '‸shift_n1'), 'receives 2 bytes', 'asks for 12 bits'],
    [sequence('.ecc check', '‸shift_n2 9'), 'receives 8 bytes into RDR and checks them'],
    [sequence('‸shift_n1'), 'shifts nothing'],
    [sequence('.match 1, ignore = 0xFF00', '‸bne_rdr 0'), 'ends in 0x0001', 'bits 0xFF00'],
    [sequence('‸.byte 0x10'), 'byte `0x10`', 'Releases the device'],
    [sequence('mistake', '‸select 1'), 'byte `0x11`'],
    [
      inBlock('block'),
      '**seq** `0x113448E210000000`',
      '| seq 24-31 | opcode 3 | `0xE2` | bne_inc1 2 |',
      '**counter** `0x0000000200000F00`',
      '| counter 52 | N2 reload | `1` |',
    ],
    [BLOCK + main('load ‸block(2 * 3)'), '`words = 6`', '**counter** `0x0000000500000F00`'],
    [BLOCK + main('load ‸block(now())'), 'its defaults, `words = 3`'],
    [inBlock('next'), 'opcode index 2'],
    [inBlock('reload'), 'waits for `pace`'],
    ['.equ A, 6\n.equ ‸B, A * 7', '.equ B, A * 7', '0x2A = 42'],
    ['.equ ‸B, [1, "a"]', '01 61 (2 bytes)'],
    ['.equ B, 1‸0', '0xA = 10 = 0b1010'],
    ['.target ‸QEMU', '`qemu`: '],
    [main('print ‸slice("a", 0, 1)'), 'slice(bytes, from, length)'],
    [main('print read(‸status)'), 'Register 8'],
    [main('write ‸seq, 0x1131100000000000'), '| seq 8-15 | opcode 1 | `0x31` | shift_n1 1 |'],
    [main('write seq, 0x11‸31100000000000'), '0b10001_00110001_', '| seq 8-15 | opcode 1 |'],
    [sequence('.counter 0x2000‸00F00'), '| counter 52 | N2 reload | `1` |'],
    [sequence('.count1 3', '‸bne_inc1 out', 'out: stop'), 'skips to index 1, the first 3 times'],
    ['.include <‸seeprom>', '25CSM04'],
    [main('repeat 2 as i', 'print ‸i', 'end'), 'repeat 2 as i'],
    [main('‸send ('), 'send VALUE, ...'],
    [`.include "lib.spiseq"\n${main('print ‸X')}`, 'From lib\\.spiseq'],
    [`.include <seeprom>\n${main('print ‸seeprom_bp')}`, 'In `seeprom_status()`', 'the library'],
    ['; Not this.\n\n; One\n// two\n.equ ‸A, 1', '```\n\nOne  \ntwo\n\n'],
    ['.equ ‸A, 1  ; Beside', 'Beside'],
  ];
  for (const [text, ...parts] of SAYS) {
    it(`says ${parts[0].replaceAll('\n', ' ')}`, () => {
      for (const part of parts) assert.ok(hovered(text)?.includes(part), hovered(text));
    });
  }

  it("shows a user's comment as text", () => {
    const shown = hovered('; [a](command:b) <img> *c* `d`\n; # e\n;     f\n.equ ‸A, 1');
    const text = '\\[a\\]\\(command\\:b\\) \\<img\\> \\*c\\* \\`d\\`  \n\\# e  \n';
    assert.ok(shown.includes(`${text}${'\u00A0'.repeat(4)}f`), shown);
  });

  it('is silent in a comment, and on an unknown word', () => {
    assert.equal(hovered('.equ A, 1 ; A‸ .equ'), undefined);
    assert.equal(hovered('.target ‸constructor'), undefined);
  });
});

describe('inlay hints', () => {
  const hints = (text: string, range = Range.create(0, 0, 99, 0)) =>
    inlayHints(fixture(text).program, range).map(
      ({ position, label }) => `${position.line}:${position.character} ${label.trim()}`,
    );

  it('give the index and byte of each opcode in the range', () => {
    assert.deepEqual(hints(BLOCK, Range.create(4, 0, 8, 0)), [
      '4:4 [1] 0x34',
      '6:4 [2] 0x48',
      '7:4 [3] 0xE2',
    ]);
  });

  it('stay in a sequence with an error', () => {
    assert.deepEqual(hints(sequence('select 99', 'a: stop')), ['1:0 [0] 0x??', '2:3 [1] 0x00']);
  });
});

describe('code lenses', () => {
  const lenses = (text: string, commands: string[] = Object.values(EditorCommand)) =>
    codeLenses(fixture(text).program, 'uri', commands).map(({ command }) => command!);

  it("give a sequence's registers, and its C macros", () => {
    const [seq, counter, copy] = lenses(BLOCK);
    assert.equal(
      `${seq.title} ${counter.title}`,
      'seq 0x113448E210000000 counter 0x0000000200000F00',
    );
    assert.match(copy.arguments![0], /^#define BLOCK_SEQ +0x113448E210000000ULL$/m);
    assert.deepEqual(lenses(BLOCK, []), [seq, counter]);
    assert.match(lenses(sequence('.match 1'))[2].title, /^mm 0x/);
  });

  it('start main and each test', () => {
    assert.deepEqual(
      lenses(`${main()}test "a \\"b\\""\nend`).map((lens) => [lens.command, ...lens.arguments!]),
      [
        ['spiseq.run', 'uri'],
        ['spiseq.debug', 'uri'],
        ['spiseq.run', 'uri', 'a "b"'],
        ['spiseq.debug', 'uri', 'a "b"'],
      ],
    );
  });
});
