import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describeSequence } from '../../server/src/formats/c/hover';
import { sequenceAt } from '../../server/src/formats/c/sequences';
import { CSource } from '../../server/src/formats/c/source';
import { programFor } from '../../server/src/formats/sequenceProgram';
import { hexWord } from '../../server/src/hardware/notation';
import { wordOf } from '../../server/src/hardware/word';
import { format } from '../../server/src/language/format/formatter';
import { records } from '../conformance/records';
import { codesOf, run } from '../support/programs';

const FIRMWARE = records<{ seq: string | null; counter: string; use: string }>(
  'firmware-transactions.jsonl',
).filter(({ seq }) => seq);

/** `‸` marks the pointer. */
function at(marked: string) {
  const source = new CSource(marked.replace('‸', ''));
  const found = sequenceAt(source, marked.indexOf('‸'));
  return (
    found && {
      ...found,
      hex: hexWord(found.seq),
      counterHex: found.counter && hexWord(found.counter.value),
      text: describeSequence(source, found),
    }
  );
}

const sequencesIn = (code: string) => [at(code.replace(/0x/i, '$&‸')) ?? []].flat();
const ALARM = /\$\((warning|error)\)/;

describe('sequences in C code', () => {
  it('knows each sequence that firmware uses', () => {
    for (const { seq } of FIRMWARE) assert.equal(at(`‸${seq}ULL`).hex, seq);
  });

  for (const code of [
    '0x1131000000000000',
    'x = 0x113438e200000000ull;',
    'f(0X113448E910000000UL)',
    "0x1148'1000'0000'0000",
    'UINT64_C(0x1234481000000000)',
  ]) {
    it(`finds one in ${code}`, () => assert.equal(sequencesIn(code).length, 1));
  }

  for (const code of [
    '0x0000000000000000',
    '0x1000000000000000ULL',
    '0x1010101010101010',
    '0x1111111111111111',
    '0x1122334455667788',
    '0x1234000000000000',
    '0x1234567890ABCDEF',
    '0x1030000000000000',
    '0x1134000000000010',
    '0x8001001000000000',
    '0xFFFFFFFFFFFFFFFF',
    '0x11344810',
    '0x11344810000000000',
    'reg_0x1134481000000000',
  ]) {
    it(`finds none in ${code}`, () => assert.deepEqual(sequencesIn(code), []));
  }

  for (const code of [
    'seq = 0x11‸314110ULL << 32;',
    'seq = (uint64_t)0x11314110 << ‸32;',
    'write(SEQ_REG, (0x1131ULL << 48) | (0x41‸10ULL << 32));',
    'seq = static_cast<uint64_t>(0x11‸314110) << 32;',
    '#define STATUS 0x1131411000000000ULL // RDSR\nvoid f() { write(7, STA‸TUS); }',
    '#define STA‸TUS \\\n  0x1131411000000000ULL\n',
    '#define OPS 0x11314110ULL\n#define STATUS (OPS << 32)\nx = STA‸TUS;',
    '#define READ(n) (0x1131401000000000ULL | (uint64_t)(n) << 40)\nx = RE‸AD(1);',
    'static constexpr uint64_t STATUS = 0x1131411000000000;\nvoid f() { g(STA‸TUS); }',
    'enum { A = 1, STATUS = 0x1131411000000000, B };\nx = STA‸TUS;',
    'constexpr uint64_t kStatus{0x1131411000000000};\nvoid f() { g(kSta‸tus); }',
    '#define STATUS ULL(0x1131411000000000)\nx = STA‸TUS;',
    'seq = (__u64)0x11‸314110 << 32;',
    'seq = (unsigned long long int)0x11‸314110 << 32;',
    'u64 seq = 0x11‸31411000000000; scom_write(SEQ_REG, &seq); seq = 0; seq |= 1;',
    '#define S 0x1134481000000000\n#undef S\n#define S 0x1131411000000000\nx = ‸S;',
  ]) {
    it(`evaluates ${JSON.stringify(code)}`, () => {
      const { hex, isTemplate } = at(code);
      assert.deepEqual([hex, isTemplate], ['0x1131411000000000', false]);
    });
  }

  for (const code of [
    '// #define S 0x1131411000000000\nx = ‸S;',
    'void f() { u64 seq = 0x1131411000000000; }\nvoid g(u64 seq) { write(7, s‸eq); }',
    '#define A (B | 1)\n#define B (A | 2)\nx = ‸A;',
    'x = 0x11‸314110;',
  ]) {
    it(`finds none in ${JSON.stringify(code)}`, () => assert.equal(at(code), undefined));
  }

  for (const [code, shown] of [
    [
      'u64 ops = 0x10‸34000000000000ULL | (u64)line << 56;',
      /select 1 +; the code fills.*remaining/s,
    ],
    [
      'return 0x10‸34416230100000ULL | (u64)n << 24 | (u64)line << 56;',
      /shift_n1 +; the code fills/,
    ],
    ['u64 ops = 0x11‸34000000000000ULL;\nfor (;;) { ops |= 0x38ULL << k; }', /remaining/],
    [
      '#define BASE 0x11‸34001000000000ULL\nx = BASE + ((0x40 | n) << 40);',
      /an opcode that the code/,
    ],
    ['#define BASE 0x1130000000000000ULL\nx = BA‸SE | (n << 48);', /shift_n1 +; the code fills/],
    ['buffer<u64> b = 0x11‸34400000000000; b.insertFromRight<20, 4>(n);', /remaining/],
    ['buffer<u64> b(0x11‸30000000000000); b.insertFromRight<12, 4>(n);', /remaining/],
    ['u64 ops = 0x11‸34000000000000; add(2, &ops, 0x48);', /remaining/],
    ['u64 ops = 0x11‸34000000000000; ops = SETFIELD(OP2, ops, 0x48);', /remaining/],
    ['u64 ops = 0x11‸34000000000000; ops ^= more;', /remaining/],
    ['#define TPM_READ 0x10‸34416248E41000ULL', /bne_rdr poll/],
  ] as const) {
    it(`shows a template, with no alarm, for ${JSON.stringify(code)}`, () => {
      const found = at(code);
      assert.match(found.text, /template/);
      assert.match(found.text, shown);
      assert.doesNotMatch(found.text, ALARM);
      const { program, codes } = run(programFor({ seq: found.seq, isTemplate: true }));
      assert.deepEqual([...codesOf(program.diagnostics), ...codes], []);
    });
  }

  it('still warns of a whole constant whose variable is used again', () => {
    const code = 'data = 0x11‸31000000000000; put(7, data); data = 0; data |= 1;';
    assert.match(at(code).text, /missing-deselect/);
  });

  const LOOP = '0x1134‸48E210000000ULL';
  const OTHER = '0x1131411000000000ULL';
  for (const code of [
    `#define A_COUNTER 0\n#define READ_COUNTER COUNT\n#define READ_SEQ ${LOOP}\n`,
    `void f() { uint64_t counter = COUNT; uint64_t seq = ${LOOP}; }`,
    `void f() { write(SEQ_REG, ${LOOP}); write(base + COUNTER_REG, COUNT); }`,
    `void f() { d = ${LOOP}; put(SEQREG, d); d = COUNT; put(COUNTERREG, d); }`,
    `void f() { put(base + 7, ${LOOP}); put(base + 5, 0x0300000000000000); put(base + 1, COUNT); }`,
    `void f() { putscom(0xC0041, COUNT); putscom(0xC0047, ${LOOP}); }`,
    `void f() { uint64_t seq = ${LOOP}; uint64_t count = COUNT; }`,
    `#define READ_COUNT COUNT\nvoid g() {}\n#define READ_SEQ ${LOOP}\n`,
    `ops[] = { { .seq = ${LOOP}, .counter = COUNT }, { .seq = ${OTHER}, .counter = 0 } };`,
    `table[] = { { ${OTHER}, 0x0000000000000000 }, { ${LOOP}, COUNT } };`,
    `void f() { put(SEQ, ${OTHER}); put(CNT, 0); put(SEQ, ${LOOP}); put(CNT, COUNT); }`,
  ]) {
    it(`takes the counter in ${JSON.stringify(code)}`, () => {
      const unpaced = at(code.replace(/\bCOUNT\b/, '0x0000000200000000ULL'));
      assert.match(unpaced.text, /\.count1 2.*from line \d.*unpaced-receive/s);
      assert.doesNotMatch(at(code.replace(/\bCOUNT\b/, '0x0000000200000F00ULL')).text, ALARM);
    });
  }

  it('raises no alarm for a counter that the code fills in', () => {
    const { text } = at(`{ u64 counter = 0x0000000200000000; counter |= flags; seq = ${LOOP}; }`);
    assert.match(text, /computes the counter/);
    assert.doesNotMatch(text, ALARM);
  });

  for (const other of [
    'int counter = 0;',
    'uint64_t count = 0;',
    '#define COUNT 256\n',
    'memset(buffer + 1, 0);',
    '#define COUNTER_REG 0x1\n',
    'void g() { u64 counter = 0; }',
  ]) {
    it(`takes no counter from ${JSON.stringify(other)}`, () => {
      assert.equal(at(`${other} seq = ${LOOP};`).counter, undefined);
    });
  }

  it('answers for any text', () => {
    const scrap = fc.constantFrom(
      ...`#define A A( B counter 0x1134481000000000 1 ( ) { } , ; = | + << " ' /* \n`.split(' '),
    );
    fc.assert(
      fc.property(fc.array(scrap, { maxLength: 30, size: 'max' }), (scraps) => {
        const source = new CSource(scraps.join(' '));
        for (const { start } of source.tokens) {
          const found = sequenceAt(source, start);
          if (found) assert.match(describeSequence(source, found), /SPI sequence/);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('a sequence opened as a program', () => {
  it('runs clean for what firmware ships, with its counter or without', () => {
    for (const { seq, counter } of FIRMWARE.filter(({ use }) => use === 'shipped')) {
      for (const known of [undefined, wordOf(BigInt(counter))]) {
        const text = programFor({ seq: wordOf(BigInt(seq)), counter: known, isTemplate: false });
        const { program, codes } = run(text);
        const found = codesOf(program.diagnostics);
        assert.deepEqual(codes, [], text);
        // A counter that is given keeps its faults.
        if (!known) assert.deepEqual(found, [], text);
        assert.equal(format(program.file), text);
      }
    }
  });

  it('runs on another select line, and with long loops', () => {
    const [seq, counter] = [0x1238e13449f41000n, 0x000000ffff000f00n].map(wordOf);
    const text = programFor({ seq, counter, isTemplate: false });
    const { codes, output } = run(text);
    assert.deepEqual([codes, output.length], [[], 256]);
    assert.ok(text.split('\n').length < 40);
  });
});
