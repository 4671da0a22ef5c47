// Which files a command takes, and the reports that CI services read.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { scratch, spiseq } from '../support/cli';

const passing = (title: string) => `test "${title}"\n    expect 1\nend\n`;
const WARNS = 'sequence s\n    select 1\nend\n';

describe('folders and wildcards', () => {
  const cwd = scratch({
    'a.spiseq': passing('a'),
    'deep/er/b.spiseq': passing('b'),
    'deep/c[1].spiseq': passing('c'),
    'node_modules/x.spiseq': passing('x'),
    'empty/notes.txt': '',
  });
  const titles = (...args: string[]) =>
    spiseq(['test', '--json', ...args], { cwd })
      .json()
      .tests.map(({ title }) => title);

  it('`test` with no argument takes the current folder', () => {
    assert.deepEqual(titles(), ['a', 'c', 'b']);
  });

  it('expands a wildcard that the shell has not, and takes each file once', () => {
    assert.deepEqual(titles('**/b.*', '*.spiseq', './a.spiseq', 'deep/c[1].spiseq'), [
      'b',
      'a',
      'c',
    ]);
  });

  it('takes the extension in any letter case, as the editor does', () => {
    assert.deepEqual(titles(scratch({ 'A.SPISEQ': passing('a') })), ['a']);
  });

  it('is not led round in a circle by a link', () => {
    const folder = scratch({ 'a.spiseq': passing('a') });
    fs.symlinkSync('.', path.join(folder, 'again'));
    assert.deepEqual(titles(folder), ['a']);
  });

  it('serves `check` and `fmt` too', () => {
    const folder = scratch({ 'in/w.spiseq': WARNS.replace('    ', '') });
    assert.match(spiseq(['check', 'in'], { cwd: folder }).stdout, /w\.spiseq.*missing-deselect/);
    assert.deepEqual(spiseq(['fmt', '.', '--json'], { cwd: folder }).json().changed, [
      path.join('in', 'w.spiseq'),
    ]);
  });

  it('refuses one that names no file, which is not the same as clean', () => {
    for (const [arg, message] of [
      ['empty', /no \.spiseq file in/],
      ['*.spi', /No file matches \*\.spi/],
    ] as const) {
      const { status, stderr } = spiseq(['check', arg], { cwd });
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });

  it('includes a file once, under however many names', () => {
    const folder = scratch({
      'a.spiseq': '.include "b.spiseq"\n.include "link.spiseq"\nroutine main\n    print B\nend\n',
      'b.spiseq': '.equ B, 1\n',
    });
    fs.symlinkSync('b.spiseq', path.join(folder, 'link.spiseq'));
    assert.equal(spiseq(['run', 'a.spiseq'], { cwd: folder }).stdout, '0x1\n');
  });
});

function report(flag: string, text: string, ...flags: string[]) {
  const cwd = scratch({ 'a.spiseq': text });
  const { status } = spiseq(['test', flag, 'out', ...flags], { cwd });
  return { status, text: fs.readFileSync(path.join(cwd, 'out'), 'utf8') };
}

describe('--junit', () => {
  it('has an error for a file with errors, even one with no tests', () => {
    const { status, text } = report('--junit', 'rubbish <&\n');
    assert.equal(status, 1);
    assert.match(text, /<testsuites [^>]*errors="1"[^]*<error type="syntax"/);
  });

  it('has an error for a static warning under --strict, and only then', () => {
    assert.match(
      report('--junit', WARNS + passing('t'), '--strict').text,
      /<error type="missing-deselect"/,
    );
    assert.doesNotMatch(report('--junit', WARNS + passing('t')).text, /<error/);
  });

  it('gives equal titles distinct names', () => {
    const { text } = report('--junit', ['t', 't', 't (2)'].map(passing).join(''));
    assert.deepEqual(text.match(/(?<=<testcase name=")[^"]*/g), ['t', 't (3)', 't (2)']);
  });
});

describe('--lcov', () => {
  it('counts lines, routines and branches', () => {
    const routine = 'routine sign(n)\n    if n\n        return 1\n    end\n    return 0\nend\n';
    const { text } = report('--lcov', `${routine}test "t"\n    sign(1)\n    sign(2)\nend\n`);
    for (const entry of [
      'SF:a.spiseq',
      'FNDA:2,sign',
      'BRDA:2,0,0,2',
      'BRDA:2,0,1,0',
      'DA:3,2',
      'DA:5,0',
      'end_of_record',
    ]) {
      assert.ok(text.split('\n').includes(entry), `${entry} is not in:\n${text}`);
    }
  });
});
