import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, spiseq } from '../support/cli';

const MAIN = 'routine main\n    print peek(0, 4)\nend\n';
const WORDS = '0000000 0f00 ba17\n0000004\n';

describe('image formats at the command line', () => {
  const cwd = scratch({
    'main.spiseq': MAIN,
    'own.spiseq': `.device seeprom, image = "words.txt"\n${MAIN}`,
    'settled.spiseq': `.device seeprom, image = "words.txt", format = "od-be"\n${MAIN}`,
    'wrong.spiseq': `.device seeprom, image = "words.txt", format = "elf"\n${MAIN}`,
    'tests.spiseq': 'test "start"\n    expect peek(0, 2) == x"00 0F"\nend\n',
    'words.txt': WORDS,
  });
  const run = (...args: string[]) => spiseq(['run', ...args], { cwd });

  it('warns of an unclear --image, and names the flag that settles it', () => {
    const { status, stdout, stderr } = run('main.spiseq', '--image', 'words.txt');
    assert.deepEqual([status, stdout], [0, '00 0F 17 BA\n']);
    assert.match(
      stderr,
      /^warning: words.txt:1: The byte order is unclear.*--image-format hexdump-le/,
    );
  });

  it('fails for that warning only with --strict', () => {
    const args = ['main.spiseq', '--strict', '--image', 'words.txt'];
    assert.deepEqual([run(...args).status, run(...args, '--image-format', 'od-le').status], [1, 0]);
  });

  for (const command of ['run', 'check', 'test', 'export --format qtest']) {
    it(`has that warning in the JSON of ${command}`, () => {
      const args = [...command.split(' '), 'main.spiseq', '--image', 'words.txt', '--json'];
      const { diagnostics } = spiseq(args, { cwd }).json();
      assert.deepEqual(
        diagnostics.map(({ file, code }) => [file, code]),
        [['words.txt', 'image-format']],
      );
    });
  }

  it('makes the JUnit report red when that warning fails the command', () => {
    const args = ['tests.spiseq', '--strict', '--image', 'words.txt', '--junit', 'report.xml'];
    assert.equal(spiseq(['test', ...args], { cwd }).status, 1);
    assert.match(readFileSync(join(cwd, 'report.xml'), 'utf8'), /<error type="image-format"/);
  });

  it('follows --image-format', () => {
    const { stdout, stderr } = run(
      'main.spiseq',
      '--image',
      'words.txt',
      '--image-format',
      'od-be',
    );
    assert.equal(stdout, '0F 00 BA 17\n');
    assert.doesNotMatch(stderr, /warning/);
  });

  for (const command of ['check', 'test']) {
    it(`gives --image to the runs of ${command}`, () => {
      const status = (...flags: string[]) =>
        spiseq([command, 'tests.spiseq', ...flags], { cwd }).status;
      assert.deepEqual([status(), status('--image', 'words.txt')], [1, 0]);
    });
  }

  it('refuses a format that the file is not in, and one with no image', () => {
    const wrong = run('main.spiseq', '--image', 'words.txt', '--image-format', 'ihex');
    assert.match(wrong.stderr, /words.txt: line 1: this line is not an Intel HEX record/);
    assert.deepEqual([wrong.status, run('main.spiseq', '--image-format', 'raw').status], [2, 2]);
  });

  it('reports the image of a `.device` as image-format, until `format` settles it', () => {
    const codes = (file: string) => {
      const { diagnostics, output } = run(file, '--json').json();
      return [diagnostics.map(({ code }) => code), output];
    };
    assert.deepEqual(codes('own.spiseq'), [['image-format'], ['00 0F 17 BA']]);
    assert.deepEqual(codes('settled.spiseq'), [[], ['0F 00 BA 17']]);
    assert.deepEqual(codes('wrong.spiseq'), [['out-of-range'], []]);
  });
});
