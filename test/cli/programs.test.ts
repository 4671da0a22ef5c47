// check, asm, run and test, through the built command line.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../../scripts/lib/paths';
import { scratch, spiseq } from '../support/cli';
import { main } from '../support/programs';

const TOUR = path.join('examples', 'firmware_tour.spiseq');
const WARNS = 'sequence s\n    select 1\nend\n';

const on = (text: string, command: string, ...flags: string[]) =>
  spiseq([command, 'a.spiseq', ...flags], { cwd: scratch({ 'a.spiseq': text }) });

describe('the firmware tour', () => {
  it('assembles to the values in its comments', () => {
    const { sequences } = spiseq(['asm', TOUR, '--json']).json();
    const inComments = fs.readFileSync(inProject(TOUR), 'utf8').match(/(?<=^;.*)0x\w{16}/gm);
    assert.equal(inComments?.length, 5);
    assert.deepEqual(
      sequences.map(({ seq }) => seq),
      inComments,
    );
    assert.deepEqual(
      sequences.map(({ mm }) => mm),
      [null, null, null, null, '0x00000000FF01FF00'],
    );
  });

  it('runs', () => {
    const { status, stdout, stderr } = spiseq(['run', TOUR]);
    assert.deepEqual([status, stdout], [0, 'id 29 CC 00 01 00\nword 0 58 49 50 20 53 45 50 4D\n']);
    assert.match(stderr, /^Finished after \d+ accesses and 5\.\d+ ms/);
  });
});

describe('the examples', () => {
  const files = fs.readdirSync(inProject('examples')).filter((name) => name.endsWith('.spiseq'));
  const cwd = inProject('examples');

  it('have no diagnostic at all', () => {
    const { status, stdout } = spiseq(['check', '--strict', ...files], { cwd });
    assert.deepEqual([stdout, status], ['', 0]);
  });

  it('each have tests, which pass', () => {
    const { tests } = spiseq(['test', '--json', ...files], { cwd }).json();
    assert.deepEqual([...new Set(tests.map(({ file }) => file))], files);
    assert.deepEqual(
      tests.filter(({ passed }) => !passed),
      [],
    );
  });
});

describe('spiseq check', () => {
  it('prints the place, the cause and the line', () => {
    const { status, stdout } = on(main('\tprint "é", nope'), 'check');
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^a\.spiseq:2:13: error: Nothing is named `nope`\..* \[undefined-name\]\n/,
    );
    assert.ok(stdout.endsWith('    2 | \tprint "é", nope\n      | \t           ^^^^\n'), stdout);
  });

  it('also runs main and the tests, but never the automatic host', () => {
    const { diagnostics } = on(
      `${main('expect 0')}test "t"\nread(rdr)\nend`,
      'check',
      '--json',
    ).json();
    assert.deepEqual(
      diagnostics.map(({ file, line, column, severity, code }) => [
        file,
        line,
        column,
        severity,
        code,
      ]),
      [
        ['a.spiseq', 2, 1, 'error', 'expect-failed'],
        ['a.spiseq', 5, 1, 'error', 'rdr-underrun'],
      ],
    );
    assert.equal(on('sequence s\nselect 1\nshift_n1 1\ndeselect\nend', 'check').stdout, '');
  });

  it('fails on a warning only with --strict', () => {
    assert.deepEqual([on(WARNS, 'check').status, on(WARNS, 'check', '--strict').status], [0, 1]);
  });

  it('takes the target from the command line first', () => {
    const file = path.join('examples', 'read_block.spiseq');
    assert.match(spiseq(['check', file, '--target', 'P10_secure']).stdout, /\[secure-loop\]/);
  });

  it('keeps a file’s control characters from the terminal', () => {
    assert.doesNotMatch(on('\x1b[2J\n', 'check').stdout, /[^\P{Cc}\n]/u);
  });
});

describe('spiseq asm', () => {
  it('prints what can be encoded, and still fails', () => {
    const { status, stdout, stderr } = on(
      'sequence odd\nselect 3\nend\nsequence bad\nselect 16\nend',
      'asm',
    );
    assert.deepEqual(
      [status, stdout],
      [1, 'odd  seq 0x1300000000000000  counter 0x0000000000000000\n'],
    );
    assert.match(stderr, /bad-select[^]*out-of-range/);
  });
});

describe('spiseq run', () => {
  it('gives one JSON object, also when it fails', () => {
    const result = on(
      main('print "before"', 'delay 1 us', 'wait rdr_full', 'print "after"'),
      'run',
      '--json',
    );
    const { output, diagnostics, timeNs, accesses } = result.json();
    assert.deepEqual(
      [result.status, output, diagnostics[0].code, timeNs, accesses],
      [1, ['before'], 'deadlock', 1100, 1],
    );
  });

  it('does not start a program with an error', () => {
    const { status, stdout, stderr } = on(main('print "started"', 'oops'), 'run');
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /^a\.spiseq:3:1: error/);
  });

  it('feeds a lone sequence from --tdr', () => {
    const { stdout } = spiseq([
      'run',
      'examples/sequence_only.spiseq',
      '--tdr',
      '0x9F00000000000000',
      '--tdr',
      '9F000000 00000000',
    ]);
    assert.equal(stdout, '0x00000029CC000100\n0x00010029CC000100\n');
  });

  it('says that a lone sequence got only zeros without --tdr', () => {
    assert.match(spiseq(['run', 'examples/sequence_only.spiseq']).stderr, /only zeros.*--tdr/);
  });

  it('traces statements, accesses, opcodes and frames, in time order', () => {
    const lines = spiseq(['run', 'examples/read_block.spiseq', '--trace', '--json']).json().trace;
    const times = lines.map((line) => parseFloat(line));
    assert.deepEqual(
      times,
      times.toSorted((a, b) => a - b),
    );
    for (const part of [
      ': pace',
      'write engine 2 seq     0x113448E210000000',
      'read_block[2] shift_n2 8: waits for the dummy',
      'READ 0x000100, 16 bytes',
    ]) {
      assert.ok(
        lines.some((line) => line.includes(part)),
        part,
      );
    }
  });

  it('loads and saves the image of the chosen engine, and never its input', () => {
    const cwd = scratch({ 'a.spiseq': main('engine 3', 'poke 1, "b"'), 'in.bin': 'a' });
    const flags = ['run', 'a.spiseq', '--image', 'in.bin', '--engine', '3', '--save-image'];
    assert.equal(spiseq([...flags, 'out.bin'], { cwd }).status, 0);
    const saved = fs.readFileSync(path.join(cwd, 'out.bin'));
    assert.deepEqual([saved.length, ...saved.subarray(0, 3)], [0x80000, 0x61, 0x62, 0xff]);
    for (const input of ['./in.bin', 'a.spiseq']) {
      const { status, stderr } = spiseq([...flags, input], { cwd });
      assert.deepEqual([status, /would replace/.test(stderr)], [2, true]);
    }
    assert.equal(fs.readFileSync(path.join(cwd, 'in.bin'), 'utf8'), 'a');
  });

  it('never replaces a file that `file()` or `labels` reads', () => {
    const cwd = scratch({
      'a.spiseq': `.occ p10, labels = "names"\n${main('poke 0, file("data")')}`,
      names: 'LABEL_temp1 = "outlet"',
      data: 'firmware',
    });
    for (const line of ['run --save-image data', 'run --vcd names', 'test --junit data']) {
      const { status, stderr } = spiseq([...line.split(' '), 'a.spiseq'], { cwd });
      assert.deepEqual([status, /would replace/.test(stderr)], [2, true], line);
    }
    assert.equal(fs.readFileSync(path.join(cwd, 'data'), 'utf8'), 'firmware');
  });

  it('leaves an old image alone when the run fails', () => {
    const cwd = scratch({ 'a.spiseq': main('expect 0'), 'out.bin': 'old' });
    assert.match(
      spiseq(['run', 'a.spiseq', '--save-image', 'out.bin'], { cwd }).stderr,
      /not saved/,
    );
    assert.equal(fs.readFileSync(path.join(cwd, 'out.bin'), 'utf8'), 'old');
  });
});

describe('spiseq test', () => {
  const TESTS = `test "dirty"\npoke 0, [1]\nend\ntest "fresh"\nexpect peek(0, 1)[0] == 0xFF\nend\ntest "<b> & \\"q\\" \\x01"\nprint "]]>"\nexpect 1 == 2\nend`;

  it('runs each test on a fresh board, and goes on after a failure', () => {
    const result = on(TESTS, 'test', '--json');
    const { tests } = result.json();
    assert.deepEqual([result.status, tests.map(({ passed }) => passed)], [1, [true, true, false]]);
    assert.deepEqual(
      [tests[2].diagnostics[0].actual, tests[2].diagnostics[0].expected],
      ['0x1', '0x2'],
    );
    assert.match(on(TESTS, 'test', '--only', 'fresh').stdout, /\n1 passed, 0 failed\n$/);
  });

  it('fails every test of a file with an error', () => {
    const { tests } = on(`.equ A\n${TESTS}`, 'test', '--json').json();
    assert.deepEqual(
      tests.map(({ diagnostics }) => diagnostics[0].code),
      ['syntax', 'syntax', 'syntax'],
    );
  });

  it('writes JUnit XML in which titles and output stay text', () => {
    const cwd = scratch({ 'a.spiseq': TESTS });
    spiseq(['test', 'a.spiseq', '--junit', 'out.xml'], { cwd });
    const xml = fs.readFileSync(path.join(cwd, 'out.xml'), 'utf8');
    assert.match(xml, /<testsuite name="a\.spiseq" tests="3" failures="1"/);
    assert.match(
      xml,
      /<testcase name="&lt;b&gt; &amp; &quot;q&quot; \uFFFD".*\n *<failure type="expect-failed"/,
    );
    assert.match(xml, /<system-out>]]&gt;<\/system-out>/);
  });

  it('counts statements, opcodes and branches', () => {
    const file = path.join('examples', 'read_block.spiseq');
    const [{ statements, definitions }] = spiseq(['test', file, '--coverage', '--json']).json()
      .coverage;
    const lines = fs.readFileSync(inProject(file), 'utf8').split('\n');
    const at = (text: string) =>
      statements.find(({ line }) => lines[line - 1].trim().startsWith(text));
    assert.deepEqual(
      [at('select').count, at('shift_n2').count, at('pace').count, at('print')],
      [2, 6, 2, undefined],
    );
    assert.deepEqual(at('bne_inc1').branches, [
      { label: 'taken', count: 4 },
      { label: 'not taken', count: 2 },
    ]);
    assert.deepEqual(
      definitions.map(({ name, count }) => `${name} ${count}`),
      ['read_block 2', 'read_words 2'],
    );
  });
});

describe('bad usage', () => {
  const CASES = {
    '': /Usage: spiseq/,
    'chek a.spiseq': /Did you mean check/,
    check: /missing required argument/,
    'check gone.spiseq': /Cannot read gone\.spiseq: there is no such file/,
    'run .': /it is a folder/,
    'run a.spiseq --target p9': /Use p10, p10_secure or qemu/,
    'run a.spiseq --max-steps many': /whole number/,
    'run a.spiseq --engine 6': /0 to 5/,
    'run a.spiseq --image a.spiseq --engine 4': /Engine 4 has no SEEPROM/,
    'run a.spiseq --image gone.bin': /Cannot read gone\.bin/,
    'run a.spiseq --vcd no/where.vcd': /there is no folder no/,
    'run a.spiseq --save-image .': /Cannot write \.: it is a folder/,
    'run a.spiseq --vcd x --save-image ./x': /both name x/,
    'test a.spiseq --junit x --lcov ./x': /--lcov and --junit both name/,
    'run a.spiseq --tdr 0xZ': /0xZ/,
    'run empty.spiseq': /nothing to run/,
    'test a.spiseq --only nope': /No test is titled "nope"/,
  };
  for (const [line, message] of Object.entries(CASES)) {
    it(`spiseq ${line}`, () => {
      const cwd = scratch({ 'a.spiseq': main(), 'empty.spiseq': '' });
      const { status, stdout, stderr } = spiseq(line.split(' ').filter(Boolean), { cwd });
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /internal|^\s+at /m);
    });
  }

  it('is one JSON object with --json', () => {
    assert.deepEqual(spiseq(['check', 'gone.spiseq', '--json']).json(), {
      error: 'Cannot read gone.spiseq: there is no such file.',
    });
  });
});
