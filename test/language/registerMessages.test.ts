import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ECC_MODES } from '../../server/src/hardware/registers';
import { TARGETS } from '../../server/src/hardware/targets';
import { wordFromBytes, wordOf } from '../../server/src/hardware/word';
import { walkSequence } from '../../server/src/language/sequences/flow';
import { applyRules } from '../../server/src/language/sequences/rules';

describe('rule findings, for those who write registers as numbers', () => {
  it('give the opcode, the fields and their mask', () => {
    const [seq, counter] = [wordOf(0x113448e210000000n), wordOf(0x0000000200000000n)];
    const flow = walkSequence({ seq, counter, mm: undefined, ecc: 'off' }, TARGETS.p10, 5);
    const [{ rule, registerMessage }] = applyRules(flow);
    assert.equal(rule.code, 'unpaced-receive');
    assert.match(registerMessage, /^Opcode 2 of seq \(0x48\): .*N2 reload.* 0x0000000000000F00/);
  });

  it('use no word of the language, in any rule', () => {
    const opcode = fc.constantFrom(
      ...[0, 0x10, 0x11, 0x11, 0x13, 0x30, 0x34, 0x39, 0x40, 0x48, 0x49, 0x62, 0x69, 0x70, 0xe2],
    );
    const seen = new Set();
    fc.assert(
      fc.property(
        fc.array(opcode, { minLength: 7, maxLength: 7 }),
        fc.constantFrom(0n, 0x0c0c000200002f00n, 0x200000000n),
        fc.constantFrom(...ECC_MODES),
        fc.constantFrom(...Object.values(TARGETS)),
        (bytes, counter, ecc, target) => {
          const seq = wordFromBytes([bytes[6], ...bytes]);
          const configuration = { seq, counter: wordOf(counter), mm: undefined, ecc };
          for (const found of applyRules(walkSequence(configuration, target, 8))) {
            seen.add(found.rule.code);
            assert.doesNotMatch(found.registerMessage, /`|shift_n|bne_|\bpace\b|\.n[12]|host/);
          }
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
    assert.equal(seen.size, 18);
  });
});
