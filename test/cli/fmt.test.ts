import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { scratch, spiseq } from '../support/cli';

const [UNTIDY, TIDY] = ['.equ A,1 ; é\r\n', '.equ A, 1  ; é\r\n'];

function fmt(content: string | Uint8Array, ...more: string[]) {
  const cwd = scratch({ 'a.spiseq': content });
  const result = spiseq(['fmt', 'a.spiseq', ...more], { cwd });
  assert.deepEqual(fs.readdirSync(cwd), ['a.spiseq']);
  return { ...result, bytes: fs.readFileSync(path.join(cwd, 'a.spiseq')) };
}

describe('spiseq fmt', function () {
  this.timeout(60_000);

  for (const [name, encode] of Object.entries({
    'UTF-8': (text: string) => Buffer.from(text),
    'UTF-8 with a byte-order mark': (text: string) => Buffer.from(`\uFEFF${text}`),
    'UTF-16': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'Latin-1': (text: string) => Buffer.from(text, 'latin1'),
  })) {
    it(`keeps ${name}`, () => {
      const { status, stdout, bytes } = fmt(encode(UNTIDY));
      assert.deepEqual([status, stdout, bytes], [0, 'Formatted a.spiseq.\n', encode(TIDY)]);
    });
  }

  it('only names the file with --check', () => {
    const { status, stdout, bytes } = fmt(UNTIDY, '--check');
    assert.deepEqual([status, stdout, `${bytes}`], [1, 'a.spiseq is not formatted.\n', UNTIDY]);
    assert.equal(fmt(TIDY, '--check').status, 0);
  });

  it('gives one object with --json', () => {
    const { status, json, bytes } = fmt(UNTIDY, '--json');
    const report = { changed: ['a.spiseq'], diagnostics: [] };
    assert.deepEqual([status, json(), `${bytes}`], [0, report, TIDY]);
    const { changed, diagnostics } = fmt('.equ B', '--check', '--json').json();
    assert.deepEqual([changed, diagnostics.map(({ code }) => code)], [[], ['syntax']]);
  });

  it('reports a broken line, and formats the others', () => {
    const { status, stderr, bytes } = fmt(`${UNTIDY} .equ  B\r\n`);
    assert.deepEqual([status, `${bytes}`], [1, `${TIDY} .equ  B\r\n`]);
    assert.match(stderr, /^a\.spiseq:2:\d+: error: .*\[syntax\]/);
  });

  it('changes no file if one cannot be read', () => {
    const { status, stderr, bytes } = fmt(UNTIDY, 'absent.spiseq');
    assert.deepEqual([status, `${bytes}`], [2, UNTIDY]);
    assert.match(stderr, /absent\.spiseq: there is no such file/);
  });

  it('refuses an image', () => {
    const { status, stderr } = fmt(Uint8Array.of(0x20, 0x0a, 0, 0, 0, 0, 0xff, 0xff));
    assert.equal(status, 2);
    assert.match(stderr, /it is not text/);
  });
});
