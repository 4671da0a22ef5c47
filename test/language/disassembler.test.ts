import assert from 'node:assert/strict';
import fc from 'fast-check';
import { certainFindings } from '../../server/src/formats/rawFindings';
import { wordFromBytes, wordOf } from '../../server/src/hardware/word';
import { disassemble } from '../../server/src/language/sequences/disassembler';
import { records } from '../conformance/records';
import { programOf } from '../support/programs';

describe('disassemble', () => {
  it('names labels and fields, and knows the line of each slot', () => {
    const { source, slotLines } = disassemble({
      seq: wordOf(0x1134416240e41000n),
      counter: wordOf(0x0040000300000b00n),
      mm: wordOf(0xff01ff00n),
      name: 'tpm',
    });
    const expected = `sequence tpm
    .count1 3
    .n2 bits = 64, reload, tx, rx
    .match 0xFF01, ignore = 0xFF00
    select 1
    shift_n1 4
poll:
    shift_n2 1
    bne_rdr poll
next:
    shift_n2
    bne_inc1 next
    deselect
end
`;
    assert.equal(source, expected);
    assert.deepEqual(slotLines, [4, 5, 7, 8, 10, 11, 12, 13]);
  });

  it('takes a 9-byte receive for ECC, unless it is told the mode', () => {
    const seq = wordOf(0x1134491000000000n);
    assert.match(disassemble({ seq }).source, /\.ecc check/);
    assert.match(disassemble({ seq, ecc: 'discard' }).source, /\.ecc discard/);
    assert.doesNotMatch(disassemble({ seq, ecc: 'off' }).source, /\.ecc/);
    assert.doesNotMatch(disassemble({ seq: wordOf(0x1139100000000000n) }).source, /\.ecc/);
  });

  it('gives source that assembles to the same bits, for any values', () => {
    const anyWord = fc.bigInt(0n, 2n ** 64n - 1n);
    const within = (mask: bigint) =>
      fc
        .oneof(
          anyWord,
          anyWord.map((value) => value & mask),
        )
        .map(wordOf);
    const opcode = fc.oneof(
      fc.nat(0xff),
      fc.constantFrom(0, 0, 0x10, 0x11, 0x34, 0x40, 0x62, 0x67, 0xe0, 0xe2, 0xf7),
    );
    const configurations = fc.record(
      {
        seq: fc.array(opcode, { maxLength: 8 }).map((bytes) => wordFromBytes(bytes)),
        counter: within(0xffff00ffff00ff00n),
        mm: fc.option(within(0xffffffffn), { nil: undefined }),
        ecc: fc.constantFrom('off', 'check', 'discard'),
      },
      { noNullPrototype: true },
    );
    const property = fc.property(configurations, (configuration) => {
      const { sequences, ownSequences } = programOf(disassemble(configuration).source);
      assert.deepEqual(
        sequences.withDefaults(ownSequences[0]!).assembly.configuration,
        configuration,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('what is certain of a bare sequence constant', () => {
  const codes = (seq: bigint, counter?: bigint) =>
    certainFindings({
      seq: wordOf(seq),
      counter: counter === undefined ? undefined : wordOf(counter),
    }).map(({ rule }) => rule.code);

  it('is nothing, for those that firmware ships', () => {
    for (const { seq, use } of records<{ seq: string | null; use: string }>(
      'firmware-transactions.jsonl',
    )) {
      if (seq && use === 'shipped') assert.deepEqual(codes(BigInt(seq)), [], seq);
    }
  });

  const cases: [bigint, string[]][] = [
    [0x1131000000000000n, ['missing-deselect']],
    [0x1148100000000000n, ['n2-before-n1']],
    [0x113a100000000000n, ['shift-too-long']],
    [0x113448e910000000n, ['out-of-range']],
    [0x113448e210000000n, []],
    [0x1130401000000000n, []],
    [0x1134406210000000n, []],
    [0x1134491000000000n, []],
    [0x113438e238e41000n, []],
  ];
  for (const [seq, expected] of cases) {
    it(`is [${expected.join()}] for 0x${seq.toString(16)}`, () =>
      assert.deepEqual(codes(seq), expected));
  }

  it('is more once the counter is known', () => {
    assert.deepEqual(codes(0x113448e210000000n, 0x200000000n), ['unpaced-receive']);
  });
});
