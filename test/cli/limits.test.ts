// Past each limit there is a clear refusal, with a small heap and a deadline.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../../server/src/language/limits';
import { scratch, spiseq } from '../support/cli';
import { main, programOf } from '../support/programs';

const SMALL_HEAP = ['--max-old-space-size=200'];
const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i));
const GROW = ['let b = [now() & 1]', 'repeat 22', 'let b = [b, b]', 'end'];

function checked(files: Record<string, string | Uint8Array>, ...flags: string[]) {
  const result = spiseq(['check', 'a.spiseq', '--json', ...flags], {
    cwd: scratch(files),
    node: SMALL_HEAP,
  });
  assert.equal(result.stderr, '');
  return result.json().diagnostics.filter(({ severity }) => severity === 'error');
}

function refuses(title: string, text: string, code: string, message: RegExp, files = {}) {
  it(title, () => {
    const [first] = checked({ 'a.spiseq': text, ...files });
    assert.equal(first?.code, code, first?.message);
    assert.match(first.message, message);
  });
}

describe('limits', function () {
  this.timeout(150_000);

  refuses(
    'brackets',
    main(`print ${'('.repeat(100_000)}1${')'.repeat(100_000)}`),
    'syntax',
    /at most 64 deep/,
  );
  refuses('operators', main(`print 1${' + 1'.repeat(100_000)}`), 'syntax', /at most 500 operators/);
  refuses('signs', main(`print ${'~'.repeat(100_000)}1`), 'syntax', /at most 500 operators/);
  refuses('digits', main(`print ${'9'.repeat(1_000_000)}`), 'out-of-range', /64 bits/);
  refuses(
    'blocks',
    main(...times(50_000, () => 'if 1'), ...times(50_000, () => 'end')),
    'syntax',
    /at most 64 deep/,
  );
  const WORDY = `; ${'-'.repeat(80)}\n`;
  const halves = {
    bytes: [WORDY.repeat(60_000), /is larger than the limit, 8 MiB/],
    lines: ['\n'.repeat(130_000), /has more lines than the limit/],
    words: [`test "t"\n${`print ${'1, '.repeat(99)}1\n`.repeat(3800)}end\n`, /has more words/],
  } as const;
  for (const [what, [half, message]] of Object.entries(halves)) {
    it(`the ${what} of a file and its includes together`, () => {
      const files = { 'b.spiseq': half, 'c.spiseq': half };
      const including = (...names: string[]) =>
        checked({ ...files, 'a.spiseq': names.map((name) => `.include ${name}\n`).join('') });
      assert.deepEqual(including('"b.spiseq"', '"./b.spiseq"', '<seeprom>'), []);
      const [first, ...others] = including('"b.spiseq"', '"c.spiseq"', '<seeprom>');
      assert.deepEqual([first.code, first.line, others], ['missing-file', 2, []]);
      assert.match(first.message, /^Cannot include "c.spiseq": the program with all its includes/);
      assert.match(first.message, message);
    });
  }
  refuses(
    'a chain of constants',
    `${times(20_000, (i) => `.equ C${i}, C${i + 1}`).join('\n')}\n.equ C20000, 0`,
    'out-of-range',
    /more than 1000/,
  );
  refuses(
    'doubling constants',
    `.equ C0, "ab"\n${times(60, (i) => `.equ C${i + 1}, [C${i}, C${i}]`).join('\n')}`,
    'out-of-range',
    /may have 4 MiB/,
  );
  refuses(
    'many large constants',
    `.equ C0, "ab"\n${times(21, (i) => `.equ C${i + 1}, [C${i}, C${i}]`).join('\n')}\n${times(2000, (i) => `.equ D${i}, [C21]`).join('\n')}`,
    'out-of-range',
    /more than 256 MiB/,
  );
  refuses(
    'many large comparisons',
    `.equ A, be(0, 4000000)\n.equ B, be(0, 4000000)\n${main(...times(20_000, () => 'print A == B'))}`,
    'out-of-range',
    /compare more than 256 MiB/,
  );
  refuses(
    'many loads with a large argument',
    `.equ A, be(0, 4000000)\nsequence s(a = 1)\nend\n${main(...times(6000, () => 'load s(A)'))}`,
    'out-of-range',
    /at most 5000 sequences/,
  );
  refuses(
    'many options',
    `sequence s\n.n1 ${'tz,'.repeat(200_000)}tx\nend`,
    'wrong-arguments',
    /`tz`/,
  );
  refuses(
    'a typo in a huge name',
    `.equ ${'a'.repeat(1e6)}, 1\n${main(`print b${'a'.repeat(1e6)}c`)}`,
    'undefined-name',
    /Define it/,
  );
  refuses(
    'a huge path',
    main('print file(be(65, 4000000))'),
    'missing-file',
    /too long for a path/,
  );
  refuses(
    'a byte string that doubles for ever',
    main('let b = "a"', 'while 1', 'let b = [b, b]', 'end'),
    'out-of-range',
    /4 MiB/,
  );
  refuses('recursion', `routine f\nf()\nend\n${main('f()')}`, 'step-limit', /more than 1000 deep/);
  refuses(
    'recursion that holds bytes',
    `routine f(b)\nf([b])\nend\n${main(...GROW, 'f(b)')}`,
    'out-of-range',
    /256 MiB/,
  );
  refuses('repeat 1 << 60', main('repeat 1 << 60', 'end'), 'step-limit', /50,000,000 steps/);
  refuses(
    'a loop that copies',
    main(...GROW, 'while 1', 'let c = [b]', 'end'),
    'step-limit',
    /steps/,
  );
  refuses(
    'a loop that warns',
    main('write seq, 0x1131100000000000', 'while 1', 'send 0xAB', 'end'),
    'step-limit',
    /steps/,
  );
  refuses(
    'a loop that prints',
    main('while 1', 'print peek(0, 4096)', 'end'),
    'step-limit',
    /printed 16 MiB/,
  );
  refuses(
    'a loop that loads',
    `sequence s(n = 0)\n.mm n\nend\n${main('repeat ~0 as i', 'load s(i)', 'end')}`,
    'step-limit',
    /steps/,
  );
  refuses(
    'a loop over the SBE',
    `.via sbefifo\n${main('while 1', 'wait idle', 'end')}`,
    'step-limit',
    /steps/,
  );
  refuses('an include of itself', '.include "a.spiseq"', 'missing-file', /cannot include itself/);
  refuses('an include of a folder', '.include "."', 'missing-file', /it is a folder/);
  refuses('an include with a NUL', '.include "a\\0"', 'missing-file', /not a valid path/);
  refuses(
    'include depth',
    '.include "0.spiseq"',
    'missing-file',
    /at most 64 deep/,
    Object.fromEntries(
      times(100, String).map((i) => [`${i}.spiseq`, `.include "${Number(i) + 1}.spiseq"`]),
    ),
  );
  refuses('a large file()', main('print file("big")'), 'missing-file', /limit is 4 MiB/, {
    big: new Uint8Array(LIMITS.byteString + 1),
  });

  it('a device file or a pipe', function () {
    if (process.platform === 'win32') this.skip();
    const pipe = path.join(scratch(), 'pipe');
    assert.equal(spawnSync('mkfifo', [pipe]).status, 0);
    const errors = checked({
      'a.spiseq': `.include "/dev/zero"\n.equ A, file("${pipe}")\n.device seeprom, image = "/dev/zero"`,
    });
    assert.deepEqual(
      errors.map(({ message }) => /not a plain file/.test(message)),
      [true, true, true],
    );
  });

  it('a source file above its size', () => {
    const cwd = scratch({ 'a.spiseq': '' });
    fs.truncateSync(path.join(cwd, 'a.spiseq'), LIMITS.sourceBytes + 1);
    const { status, stderr } = spiseq(['check', 'a.spiseq'], { cwd, node: SMALL_HEAP });
    assert.deepEqual([status, /the limit is \d+ MiB/.test(stderr)], [2, true]);
  });

  it('a source file with too many lines', () => {
    const cwd = scratch({ 'a.spiseq': '\n'.repeat(LIMITS.sourceBytes) });
    const { status, stderr } = spiseq(['check', 'a.spiseq'], { cwd, node: SMALL_HEAP });
    assert.deepEqual([status, /more lines than the limit/.test(stderr)], [2, true]);
  });

  it('a source file with too many operators, each of which counts', () => {
    const cwd = scratch({ 'a.spiseq': main(...times(2000, () => `print ${'!'.repeat(400)}1`)) });
    const { status, stderr } = spiseq(['check', 'a.spiseq'], { cwd, node: SMALL_HEAP });
    assert.deepEqual([status, /operators than the limit/.test(stderr)], [2, true]);
  });

  it('too many files', () => {
    const paths = times(LIMITS.files + 1, String);
    const text = paths.map((name) => `.equ C${name}, file("${name}")`).join('\n');
    const files = Object.fromEntries(paths.map((name) => [name, 'x']));
    const errors = programOf(text, { files }).diagnostics.map(({ message }) => message);
    assert.deepEqual(errors, ['Cannot read "10000": a program may name at most 10000 files.']);
  });

  it('a file that is no program', () => {
    const noise = Uint8Array.from(
      { length: 1 << 19 },
      (_, i) => Math.imul(i, i * 2654435761) >>> 24,
    );
    assert.match(checked({ 'a.spiseq': noise }).at(-1).message, /Is this a \.spiseq file\?/);
  });

  it('the step limit is a flag', () => {
    const files = { 'a.spiseq': main('repeat 1000', 'end') };
    assert.deepEqual(
      [checked(files, '--max-steps', '500').length, checked(files, '--max-steps', '5_000').length],
      [1, 0],
    );
  });
});
