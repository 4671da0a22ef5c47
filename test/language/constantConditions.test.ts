import assert from 'node:assert/strict';
import { codesOf, main, programOf, run } from '../support/programs';

const withZero = (...lines: string[]) => `.equ N, 0\n${main('let x = 1', ...lines)}`;

describe('code that a constant condition rules out', () => {
  for (const lines of [
    ['if N != 0', 'print 8 / N', 'end'],
    ['if N == 0', 'else', 'print 8 % N', 'end'],
    ['while N', 'engine N - 1', 'end'],
    ['repeat N', 'send N - 1', 'print x"00"[N + 1], file("absent")', 'end'],
    ['if x && N', 'if x', 'print 8 / N', 'end', 'end'],
    ['if !(x || !N)', 'print 8 / N', 'end'],
    ['print x && N && 8 / N'],
    ['if N == 0', 'return', 'end', 'print 8 / N'],
  ]) {
    it(`runs: ${lines.join(' / ')}`, () => assert.deepEqual(run(withZero(...lines)).codes, []));
  }

  it('may load a sequence with arguments that do not fit', () => {
    const sequence = 'sequence s(n = 1)\nselect 1\nshift_n1 8 / n\ndeselect\nend\n';
    assert.deepEqual(run(sequence + withZero('if N', 'load s(N)', 'end')).codes, []);
  });

  it('still evaluates an operand that has an effect', () => {
    const noisy = 'routine f\nprint "called"\nreturn 1\nend\n';
    assert.deepEqual(run(noisy + main('print f() && 0')).output, ['called', '0x0']);
  });

  it('is still checked for names and types', () => {
    const { diagnostics } = programOf(withZero('if N', 'print nothing, 1 + "a"', 'end'));
    assert.deepEqual(codesOf(diagnostics), ['undefined-name', 'wrong-type']);
  });

  it('does not excuse code that may run', () => {
    for (const lines of [
      ['if x', 'print 8 / N', 'end'],
      ['if N', 'end', 'print 8 / N'],
      ['if x', 'return', 'end', 'print 8 / N'],
      ['if x || N', 'print 8 / N', 'end'],
    ]) {
      assert.deepEqual(codesOf(programOf(withZero(...lines)).diagnostics), ['out-of-range']);
    }
    assert.deepEqual(run(withZero('print 8 / (x - 1)')).codes, ['out-of-range']);
  });
});

describe('loading one sequence with different arguments', () => {
  it('tells no argument from an empty one', () => {
    const sequence =
      'sequence s(a = x"0102", b = x"03")\nselect 1\nshift_n1 1 + len(a) + len(b)\ndeselect\nend';
    const loads = ['s', 's([])', 's([], [])'].flatMap((call) => [
      `load ${call}`,
      'print read(seq)',
    ]);
    assert.deepEqual(
      run(`${sequence}\n${main(...loads)}`).output.map((seq) => seq.slice(4, 6)),
      ['34', '32', '31'],
    );
  });
});
