import assert from 'node:assert/strict';
import { prepareRename, rename, RenameRefused } from '../../server/src/ide/rename';
import { main } from '../support/programs';
import { fixture, sequence, type Texts } from './fixture';

function renamed(text: string, name: string, others?: Texts) {
  const { program, position, project, after } = fixture(text, others);
  return after(rename(program, position, name, project));
}

describe('rename', () => {
  for (const eol of ['\n', '\r\n', '\r']) {
    it(`changes only real uses, with ${JSON.stringify(eol)}`, () => {
      const text = (name: string) =>
        `.equ ${name}, 1 ; X\n${main(`print "X; 😀", ${name} // X`)}`.replaceAll('\n', eol);
      assert.equal(renamed(text('X').replace('X', '‸X'), 'größe')['main.spiseq'], text('größe'));
    });
  }

  it('keeps a local to its block, and reaches into a broken line', () => {
    const text = (name: string) =>
      `routine f(${name})\nlet ${name} = (${name}\nend\n${main('let n = 1')}`;
    assert.equal(renamed(text('n').replace('(n', '(‸n'), 'm')['main.spiseq'], text('m'));
  });

  for (const [name, line] of [
    ['status', main('write status, # +', 'if read(status) + # +', 'end')],
    ['rx', sequence('.n2 rx, bits = #, rx,')],
    ['ms', main('delay (# ms')],
    ['index', main('wait index # +')],
    ['len', main('print len(#')],
    ['send', main('send # +')],
  ]) {
    it(`leaves the language's own \`${name}\` alone on a broken line`, () => {
      const text = (own: string) => `.equ #, 1\n${line}`.replaceAll('#', own);
      assert.equal(renamed(text(name).replace(' ', ' ‸'), 'X')['main.spiseq'], text('X'));
    });
  }

  it("reaches the included file, that file's own tests, and its other includers", () => {
    const texts = (name: string) => ({
      'main.spiseq': `.include "lib.spiseq"\n${main(`${name}()`)}`,
      'lib.spiseq': `routine ${name}\nend\ntest "t"\n${name}()\nend`,
      'indirect.spiseq': `.include "main.spiseq"\n${main(`${name}()`)}`,
      'unrelated.spiseq': 'routine f\nend',
    });
    const { 'main.spiseq': own, ...others } = texts('f');
    assert.deepEqual(renamed(own.replace('f()', '‸f()'), 'g', others), texts('g'));
  });

  it('reaches an included file that uses a name of its includer', () => {
    const after = renamed('.equ ‸X, 1\n.include "lib.spiseq"', 'Z', { 'lib.spiseq': '.equ Y, X' });
    assert.equal(after['lib.spiseq'], '.equ Y, Z');
  });

  it('takes a keyword for a constant, since no word is reserved', () => {
    assert.equal(renamed('.equ ‸A, 1', 'write')['main.spiseq'], '.equ write, 1');
  });

  const REFUSED: [text: string, name: string, why: RegExp, others?: Texts][] = [
    ...['', '1a', 'a b', 'a-b', 'a ; b', '(a)', '.a', 'a\nb'].map(
      (name): [string, string, RegExp] => ['.equ ‸A, 1', name, /is not a name/],
    ),
    ['.equ ‸A, 1\n.equ B, 2', 'B', /already a constant, at main.spiseq:2:6/],
    [sequence('‸a:', 'b:'), 'b', /already a label/],
    [`.equ ‸A, 1\nroutine f(n)\nprint A\nend`, 'n', /already a parameter/],
    [`.equ A, 1\nroutine f(‸n)\nprint A\nend`, 'A', /already a constant/],
    [`.equ ‸A, 1\n${main('write A, 0')}`, 'seq', /would change what a name means/],
    ['routine ‸f\nend', 'Send', /a keyword/],
    ['routine ‸f\nend', 'len', /a built-in function/],
    ['routine ‸f\nend', 'main', /the routine that runs/],
    ['.equ ‸A, 1', 'B', /at up.spiseq:2:6/, { 'up.spiseq': '.include "main.spiseq"\n.equ B, 2' }],
    ['.include <seeprom>\n.equ ‸A, seeprom_page\n.equ B, seeprom_size', 'seeprom_size', /already/],
  ];
  for (const [text, name, why, others] of REFUSED) {
    it(`refuses ${JSON.stringify(name)} in ${JSON.stringify(text)}`, () => {
      assert.throws(
        () => renamed(text, name, others),
        (error: Error) => error instanceof RenameRefused && why.test(error.message),
      );
    });
  }

  it("refuses the library's names and the language's, before it asks for a new one", () => {
    const prepare = (line: string) => () =>
      prepareRename(...fixture(`.include <seeprom>\n${main(line)}`).at);
    assert.throws(prepare('‸seeprom_wait()'), /belongs to the library/);
    assert.throws(prepare('‸pace'), /Only a name that you have defined/);
  });
});
