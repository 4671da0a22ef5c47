// The statements and literals that the language shares with C.
import assert from 'node:assert/strict';
import { format } from '../../server/src/language/format/formatter';
import { LIMITS } from '../../server/src/language/limits';
import { SourceFile } from '../../server/src/language/parse/sourceFile';
import { check, diagnose, fixed } from '../support/fixture';
import { codesOf, main, programOf, run } from '../support/programs';

const printed = (...lines: string[]) => run(main(...lines)).output.join(' ');
const errorsIn = (text: string) => codesOf(programOf(text).diagnostics);

describe('else if', () => {
  it('runs the first branch that holds, and shares one `end`', () => {
    const chain = [
      'if i == 0',
      'print "a"',
      'else if i < 3',
      'print "b"',
      'ELSE IF(i < 4)',
      'print "c"',
    ];
    assert.equal(
      printed('repeat 5 as i', ...chain, 'else', 'print "d"', 'end', 'end'),
      'a b b c d',
    );
  });

  it('may follow itself more often than blocks may nest, up to a limit', () => {
    const chain = (length: number) => [
      'let n = 400',
      'if n == 0',
      ...Array.from({ length }, (_, i) => `else if n == ${i + 1}\nprint dec(${i + 1})`),
      'end',
    ];
    assert.equal(printed(...chain(LIMITS.elseIfs)), '400');
    assert.deepEqual(errorsIn(main(...chain(LIMITS.elseIfs + 1))), ['syntax']);
  });

  it('gives one error for one mistake', () => {
    check(`
      routine main
          else if 1
      ;   ^^^^ syntax: has no \`if\`
          if 1
          else if 1 +
      ;             ^ syntax: Expected a value
          else
          else if 2
      ;   ^^^^ syntax: has an \`else\` already
          end
      end`);
  });
});

describe('break and continue', () => {
  it('leave or go on with the innermost loop', () => {
    const inner = [
      'repeat 9 as j',
      'if j == 1',
      'continue',
      'else if j == 3',
      'break',
      'end',
      'print dec(10 * i + j)',
      'end',
    ];
    const outer = ['let i = 0', 'while 1', 'i++', 'if i == 2', 'continue', 'end', ...inner];
    assert.equal(printed(...outer, 'if i == 3', 'break', 'end', 'end'), '10 12 30 32');
  });

  it('are refused outside a loop', () => {
    assert.deepEqual(errorsIn(main('if 1', 'break', 'end', 'continue')), ['syntax', 'syntax']);
  });
});

describe('assignment', () => {
  it('has each sign of C', () => {
    const steps = [
      '= 12',
      '+= 3',
      '-= 1',
      '*= 1 + 2',
      '/= 2',
      '%= 8',
      '<<= 4',
      '>>= 1',
      '|= 3',
      '&= 0x29',
      '^= 1',
      '++',
      '--',
    ];
    const lines = steps.flatMap((step) => [`n ${step}`, 'print dec(n)']);
    assert.equal(printed('let n = 0', ...lines), '12 15 14 42 21 5 80 40 43 41 40 41 40');
  });

  it('changes a parameter, and a variable that is named like a keyword', () => {
    const text = `routine f(n)\nn += 1\nreturn n\nend\n${main('let end = 1', 'end = f(end)', 'end <<= 1', 'print end')}`;
    assert.deepEqual(run(text).output, ['0x4']);
  });

  it('needs a variable, and checks its type', () => {
    check(`
      .equ K, 1
      routine main
          total += K
      ;   ^^^^^ undefined-name: Define it first
          K = 2
      ;   ^ duplicate-name: is a constant
          let b = "a"
          b += 1
      ;   ^ wrong-type: must be an integer
          b =
      ;     ^ syntax: Expected a value
      end`);
  });
});

describe('characters and text', () => {
  it('makes a character one byte', () => {
    assert.equal(
      printed(String.raw`print 'A', ';', '"', '\'', '\n', '\xFF', ['a', 'z' - 1]`),
      '0x41 0x3B 0x22 0x27 0xA 0xFF 61 79',
    );
    for (const wrong of ["''", "'ab'", "'é'", "'a", String.raw`'\q'`]) {
      assert.deepEqual(errorsIn(main(`print ${wrong}`)), ['syntax'], wrong);
    }
  });

  it('prints decimal and text, and escapes what is not text', () => {
    assert.equal(
      printed('let n = ~0', 'print dec(n), (dec(0)), len(dec(1000))'),
      '18446744073709551615 0 0x4',
    );
    assert.equal(printed('let b = "é="', 'print text([b, dec(7)]), b'), 'é=7 C3 A9 3D');
    assert.equal(printed('print text(x"41 00 1B"), text(x"41 FF")'), String.raw`A\x00\x1B A\xFF`);
  });
});

describe("a user's own name", () => {
  it('hides each new word', () => {
    const routines = ['dec', 'text', 'break', 'continue'].map(
      (name) => `routine ${name}(n)\nprint "${name}"\nreturn n - 1\nend\n`,
    );
    const { output } = run(
      routines.join('') + main('print dec(5)', 'let n = text(2)', 'break(n + 1)', 'continue (n)'),
    );
    assert.deepEqual(output, ['dec', '0x4', 'text', 'break', 'continue']);
  });

  it('may be a value beside the function', () => {
    assert.equal(printed('let text = "a"', 'let break = 1', 'print text(text), break'), 'a 0x1');
  });
});

describe('the formatter', () => {
  it('lays out the new statements', () => {
    const text = `test"t"EXPECTS  deadlock ,no-device\nlet n='a'\nwhile 1\nif n\nn+=1\nelse   if(n)\nn ++\nbreak\nelse if 0\nelse\ncontinue\nend\nend\nend\n`;
    assert.equal(
      format(new SourceFile('', text)),
      `test "t" EXPECTS deadlock, no-device
    let n = 'a'
    while 1
        if n
            n += 1
        else if (n)
            n++
            break
        else if 0
        else
            continue
        end
    end
end
`,
    );
  });
});

describe('quick fixes for syntax', () => {
  const loop = (line: string, branch = 'bne_inc1 top') =>
    `sequence s\n.count1 1\nselect 1\n${line}\n${branch}\ndeselect\nend`;
  const header = (parameters: string) => `sequence s(${parameters})\nend`;
  for (const [before, after] of [
    ['.equ X 2', '.equ X, 2'],
    ['.EQU X=2 ; two', '.EQU X, 2 ; two'],
    ['.equ X (1 + 2)', '.equ X, (1 + 2)'],
    ['#define X 2', '.equ X, 2'],
    ['X = 2', '.equ X, 2'],
    [header('a, b = be(a, 2), c '), header('a = 1, b = be(a, 2), c = 1')],
    [loop('top\nshift_n1 1'), loop('top:\nshift_n1 1')],
    [loop('top shift_n1 1'), loop('top: shift_n1 1')],
    [loop('top: shift_n1 1', 'bne top'), loop('top: shift_n1 1')],
    [main('if 1', 'elif 2', 'endif'), main('if 1', 'else if 2', 'endif')],
    [main('const uint32_t n = 1', 'print n'), main('let n = 1', 'print n')],
    [main('let n = 1', 'let n += 1'), main('let n = 1', 'n += 1')],
  ]) {
    it(`corrects ${JSON.stringify(before)}`, () => {
      assert.equal(fixed(before, 'syntax'), after);
      assert.equal(errorsIn(after).length, errorsIn(before).length - 1);
    });
  }

  it('widens an integer that is too large for a byte', () => {
    const offers = (value: string) =>
      diagnose(main(`send 3, ${value}`))[0].fixes.map(({ edits }) => edits[0].text);
    assert.deepEqual(offers('0x100'), ['be(0x100, 2)', 'be(0x100, 3)']);
    assert.deepEqual(offers('0x00_0100'), ['be(0x00_0100, 3)']);
    assert.deepEqual(offers('1 << 24'), ['be(1 << 24, 4)']);
  });
});
