import assert from 'node:assert/strict';
import fc from 'fast-check';
import { check, diagnose } from '../support/fixture';
import { codesOf, main, run } from '../support/programs';

/** Constants are worked out by reading and the rest by running. Both must say the same. */
function printed(expression: string) {
  const [folded] = run(main(`let value = ${expression}`, 'print value')).output;
  const hidden = expression.replace(/(?<![\w"\\])\d\w*(?=(?:[^"]*"[^"]*")*[^"]*$)/g, 'same($&)');
  const [computed] = run(
    `routine same(x)\nreturn x\nend\n${main(`let value = ${hidden}`, 'print value')}`,
  ).output;
  assert.equal(computed, folded, expression);
  return folded;
}

describe('expressions', () => {
  const VALUES = {
    '42': '0x2A',
    '0x2a': '0x2A',
    '0X_2A_': '0x2A',
    '0b10_1010': '0x2A',
    '1_000ULL + 1ul + 1L + 1llu': '0x3EB',
    '0': '0x0',
    '0xFFFFFFFFFFFFFFFF + 2': '0x1',
    '0 - 1': '0xFFFFFFFFFFFFFFFF',
    '0x8000000000000001 * 2': '0x2',
    '1 << 63 >> 62': '0x2',
    '1 << 64': '0x0',
    '~0 >> ~0': '0x0',
    '7 / 2 + 7 % 2 * 10': '0xD',
    '10 - 3 - 2': '0x5',
    '1 + 1 << 2': '0x8',
    '6 & 1 == 0': '0x1',
    '1 | 2 ^ 3 & 5': '0x3',
    '1 < 2 == 1': '0x1',
    '1 || 0 && 0': '0x1',
    '5 && 7': '0x1',
    '!5 + !0 + ~~3': '0x4',
    '0 && 1 / 0': '0x0',
    '1 || 1 / 0': '0x1',
    '"é😀"': 'C3 A9 F0 9F 98 80',
    '"a;b//c"': '61 3B 62 2F 2F 63',
    '"\\n\\t\\\\\\0\\x41\\101\\u00e9"': '0A 09 5C 00 41 41 C3 A9',
    'X"03 00 0100"': '03 00 01 00',
    '[1, "a", [2, []], x"FF"]': '01 61 02 FF',
    '[1, 2, 3][2]': '0x3',
    '"ab" == [97, 98]': '0x1',
    '"ab" != "abc"': '0x1',
    'len("é")': '0x2',
    'slice("hello", 1, 3)': '65 6C 6C',
    'slice("hello", 5, 0)': '',
    'BE(0x100, 3)': '00 01 00',
    'be(0x102, 10)': '00 00 00 00 00 00 00 00 01 02',
    'be(~0, 8)': 'FF FF FF FF FF FF FF FF',
    'int([1, 2])': '0x102',
    'int([])': '0x0',
    'ecc("XIP SEPM")': '58 49 50 20 53 45 50 4D E7',
  };
  for (const [expression, value] of Object.entries(VALUES)) {
    it(`${expression} is ${value}`, () => assert.equal(printed(expression), value));
  }

  it('agree with 64-bit arithmetic', () => {
    const word = fc.bigInt(0n, 2n ** 64n - 1n);
    const model = {
      '+': (a, b) => a + b,
      '-': (a, b) => a - b,
      '*': (a, b) => a * b,
      '&': (a, b) => a & b,
      '^': (a, b) => a ^ b,
      '>=': (a, b) => BigInt(a >= b),
    };
    fc.assert(
      fc.property(word, fc.constantFrom(...Object.keys(model)), word, (a, operator, b) => {
        assert.equal(
          BigInt(printed(`${a} ${operator} ${b}`)),
          BigInt.asUintN(64, model[operator](a, b)),
        );
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  const FAULTS = {
    '[@256]': 'out-of-range',
    '1 / @0': 'out-of-range',
    '1 % @0': 'out-of-range',
    '"ab"[@2]': 'out-of-range',
    'be(@256, 1)': 'out-of-range',
    'be(1, @4294967295)': 'out-of-range',
    'int(@"123456789")': 'out-of-range',
    'slice("ab", 1, @2)': 'out-of-range',
    'ecc(@"short")': 'out-of-range',
    '1 + @"a"': 'wrong-type',
    '"a" < @"b"': 'wrong-type',
    '1 == @"a"': 'wrong-type',
    '!@"a"': 'wrong-type',
    '@"a" && 1': 'wrong-type',
    'len(@1)': 'wrong-type',
    '@5[0]': 'wrong-type',
  };
  for (const [marked, code] of Object.entries(FAULTS)) {
    it(`${marked.replace('@', '')} is ${code}, by reading and by running alike`, () => {
      const [read] = diagnose(main(`print ${marked.replace('@', '')}`));
      const hidden = marked.replace(/@(\d+|"\w*")/, 'same($1)');
      const ran = diagnose(`routine same(x)\nreturn x\nend\n${main(`print ${hidden}`)}`);
      assert.equal(read.code, code);
      assert.deepEqual(codesOf(ran), [code]);
      assert.equal(ran[0].message, read.message);
    });
  }

  it('points an oversized byte to `be`', () => {
    check(`
      routine main
          send 3, 0x100
      ;           ^^^^^ out-of-range: be(value, length)
      end`);
  });

  it('reads a time unit that touches its number', () => {
    const { output } = run(main('delay 100us', 'delay 0x1ms', 'delay 7ULL NS', 'print now()'));
    assert.equal(Number(output[0]), 1_100_007);
  });

  it('keeps the board and routines out of constants', () => {
    check(`
      .equ A, recv(1)
      ;       ^^^^ wrong-type: must be constant
      .equ B, f()
      ;       ^ wrong-type: must be constant
      routine f
          return 1
      end`);
  });
});
