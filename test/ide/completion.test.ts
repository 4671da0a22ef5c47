import assert from 'node:assert/strict';
import { completion, type CompletionOptions } from '../../server/src/ide/completion';
import { signatureHelp } from '../../server/src/ide/signatureHelp';
import { EditorCommand } from '../../server/src/protocol/editor';
import { main } from '../support/programs';
import { edited, fixture, sequence } from './fixture';
import { LIBRARIES } from '../../server/src/language/files';

const OTHERS = { 'lib.spiseq': '.equ SHARED, 1', 'data/boot.bin': '', 'notes.txt': '' };
const DEFINED = `
; The <b>read</b> command.
.equ READ, 3
sequence block(words = 4, more = 0)
end
routine fetch(address, length)
end
`;

function offered(text: string, options?: CompletionOptions) {
  return completion(...fixture(text + DEFINED, OTHERS).at, options).items;
}

function labels(text: string, options?: CompletionOptions) {
  return offered(text, options).map(({ label }) => label);
}

function accepted(text: string, label: string, options?: CompletionOptions) {
  const { textEdit } = offered(text, options).find((item) => item.label === label)!;
  return edited(text.replace('‸', ''), [textEdit]);
}

describe('completion', () => {
  const EXACTLY: [text: string, labels: string][] = [
    [sequence('first:', 'bne_inc1 ‸', 'second: stop'), 'first second'],
    [sequence('again: BNE_RDR a‸'), 'again'],
    [sequence('.n2 reload, tx, ‸'), 'bits force rx'],
    [sequence('.match 1, ‸'), 'ignore'],
    [sequence('.ecc ‸'), 'off check discard'],
    [main('load ‸'), 'block'],
    [main('write ‸'), 'error counter config clock mm tdr rdr seq status'],
    [main('print read(‸)'), 'error counter config clock mm tdr rdr seq status'],
    [main('wait ‸'), 'idle tdr_empty rdr_full index'],
    [main('delay 5 ‸'), 'ns us ms'],
    [main('repeat 5 ‸', 'end'), 'as'],
    [main('let done = 0', 'let do‸'), 'done'],
    ['.target ‸', 'p10 p10_secure qemu'],
    ['.device tpm, engine = 4, ‸', 'select waits reverse_bits'],
    [
      '.include ‸',
      Object.keys(LIBRARIES)
        .map((name) => `<${name}>`)
        .join(' '),
    ],
    ['.include "‸"', 'lib.spiseq data'],
    ['.device seeprom, image = "data/‸"', 'boot.bin'],
    [main('send file("‸")'), 'main.spiseq lib.spiseq data notes.txt'],
    ...['.equ ‸', 'routine f(‸', 'sequence t(a = 1, ‸', '; RE‸', '.equ X, 0x‸'].map(
      (text): [string, string] => [text, ''],
    ),
    ...['print "RE‸"', 'pace ‸', 'send READ ‸', 'repeat 2 as ‸', 'wait idle ‸'].map(
      (line): [string, string] => [main(line), ''],
    ),
  ];
  for (const [text, expected] of EXACTLY) {
    it(`offers [${expected}] in ${JSON.stringify(text)}`, () => {
      assert.equal(labels(text).join(' '), expected);
    });
  }

  const AMONG: [text: string, present: string, absent: string][] = [
    ['‸', '.equ sequence test', 'select send end READ'],
    [`${main()}r‸`, 'routine', 'repeat'],
    [sequence('sh‸'), 'shift_n1 .count1 end', 'send .equ fetch'],
    ['sequence open\nselect 1\n\n‸', 'deselect end', 'routine'],
    [main('‸'), 'send fetch recv end', 'select main block READ'],
    ['sequence t(n = 1)\nshift_n1 ‸\nend', 'n READ len', 'recv fetch words'],
    [main('let x = 1', 'mistake here', 'send 1, be(‸'), 'x READ fetch recv', 'block send address'],
    [main('wait index ‸'), 'READ', 'idle'],
    ['.equ X, ‸', 'READ', 'X'],
    [`.include "lib.spiseq"\n.include <seeprom>\n${main('print ‸')}`, 'SHARED seeprom_id', 'end'],
    ['test "t" expects ‸\nend', 'deadlock page-wrap wrong-type', 'syntax unused log-differs'],
    [main('pace ; allow no-device, page-‸'), 'page-wrap tdr-overrun', 'syntax deadlock'],
  ];
  for (const [text, present, absent] of AMONG) {
    it(`offers ${present}, but not ${absent}, in ${JSON.stringify(text)}`, () => {
      const all = labels(text);
      const found = `${present} ${absent}`.split(' ').filter((label) => all.includes(label));
      assert.equal(found.join(' '), present);
    });
  }

  it('replaces what is typed, with its dot, bracket or hyphen', () => {
    assert.equal(accepted('.inc‸', '.include'), '.include');
    assert.equal(accepted('.include <se‸', '<seeprom>'), '.include <seeprom>');
    assert.equal(accepted('.include <se‸>', '<seeprom>'), '.include <seeprom>');
    assert.equal(accepted('; allow page-w‸', 'page-wrap'), '; allow page-wrap');
    assert.equal(accepted('.equ X, file("data/b‸")', 'boot.bin'), '.equ X, file("data/boot.bin")');
    assert.equal(accepted('.include <see‸prom>', '<seeprom>'), '.include <seeprom>');
    assert.equal(accepted('.include "l‸ob.spiseq"', 'lib.spiseq'), '.include "lib.spiseq"');
    assert.equal(accepted('.equ X, file("d‸x/b")', 'data'), '.equ X, file("data/b")');
    assert.equal(accepted(sequence('.n1 b‸'), 'bits'), sequence('.n1 bits = '));
  });

  it("adds a call's brackets, unless they are there", () => {
    assert.equal(accepted(main('fe‸'), 'fetch', { snippets: true }), main('fetch($1)'));
    assert.equal(accepted(main('fe‸(1)'), 'fetch', { snippets: true }), main('fetch(1)'));
    assert.equal(accepted(main('fe‸'), 'fetch'), main('fetch'));
    assert.equal(accepted(main('print n‸'), 'now'), main('print now()'));
  });

  it('asks for parameter hints after a call, if the editor has them', () => {
    const commandAfter = (commands: string[]) =>
      offered(main('fe‸'), { snippets: true, commands }).find(({ label }) => label === 'fetch')!
        .command?.command;
    assert.equal(commandAfter([EditorCommand.parameterHints]), EditorCommand.parameterHints);
    assert.equal(commandAfter([]), undefined);
  });

  it('offers a snippet only where its statement may start', () => {
    const snippets = (text: string) =>
      labels(text, { snippets: true }).filter((label) => label.endsWith('…'));
    assert.deepEqual(snippets(main('‸')), ['repeat …', 'while …', 'if …']);
    assert.ok(snippets('se‸').includes('sequence-poll …'));
    for (const text of ['routine main‸', main('repeat 4 as i‸'), sequence('s‸')]) {
      assert.deepEqual(snippets(text), []);
    }
    assert.ok(!labels('se‸').includes('sequence …'));
  });

  it('answers a space or a sign only with a list that is sure to fit', () => {
    const isAutomatic = { isAutomatic: true };
    assert.deepEqual(labels(main('load ‸'), isAutomatic), ['block']);
    assert.ok(labels(sequence('.‸'), isAutomatic).includes('.n1'));
    for (const line of [' ‸', 'print ‸', 'print 1 /‸', 'print 1 <‸']) {
      assert.deepEqual(labels(main(line), isAutomatic), []);
    }
  });

  it('gives a value and a comment with each name', () => {
    const item = offered(main('send ‸')).find(({ label }) => label === 'READ')!;
    assert.equal(item.detail, '3');
    assert.equal(item.documentation.value, 'The \\<b\\>read\\<\\/b\\> command\\.');
  });
});

describe('signature help', () => {
  function help(line: string) {
    const { program, position } = fixture(main(line) + DEFINED);
    const found = signatureHelp(program, position);
    if (!found) return undefined;
    const [{ label, parameters }] = found.signatures;
    const [start, end] = parameters[found.activeParameter].label;
    return `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`;
  }

  for (const [line, expected] of Object.entries({
    'fetch(‸': 'fetch(«address», length)',
    'fetch([1, 2], "a, b"‸)': 'fetch(address, «length»)',
    'fetch(be(1, ‸), 2)': 'be(value, «length»)',
    'fetch(be(1, 2) + (3‸': 'fetch(«address», length)',
    'load block(1, ‸': 'block(words = 4, «more = 0»)',
    'write (7), ‸': 'write REGISTER, «VALUE»',
    'fetch(1, 2)‸': undefined,
    'fetch( ; ‸': undefined,
    'unknown(‸': undefined,
  })) {
    it(`for ${line}`, () => assert.equal(help(line), expected));
  }
});
