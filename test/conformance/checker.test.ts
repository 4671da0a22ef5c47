// The checker against real firmware, and against the simulator.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Offset, registerNamed } from '../../server/src/hardware/registers';
import { eccModeOf } from '../../server/src/hardware/shift';
import { TARGETS } from '../../server/src/hardware/targets';
import { wordFromBytes, wordOf } from '../../server/src/hardware/word';
import { disassemble } from '../../server/src/language/sequences/disassembler';
import { firstError } from '../../server/src/language/program';
import { System, initialSystemState } from '../../server/src/simulator/system';
import { RDR_FULL } from '../../server/src/simulator/spi/controllerState';
import { codesOf, programOf, run } from '../support/programs';
import { records } from './records';
import { scomAddress } from '../../server/src/hardware/board';

describe('the checker', () => {
  const transactions = records<{ name: string; use: string; clock: string; steps: string[] }>(
    'firmware-transactions.jsonl',
  );

  it('raises no alarm over any sequence that shipped firmware starts', () => {
    const checked = new Set<string>();
    for (const { name, clock, steps } of transactions.filter(({ use }) => use === 'shipped')) {
      const registers = {
        clock: wordOf(BigInt(clock)),
        seq: undefined,
        counter: undefined,
        mm: undefined,
      };
      for (const [verb, register, value] of steps.map((step) => step.split(' '))) {
        if (verb !== 'w') continue;
        registers[registerNamed(register)!.name] = wordOf(BigInt(`0x${value}`));
        if (register !== 'tdr') continue;
        const { source } = disassemble({
          ...registers,
          seq: registers.seq!,
          ecc: eccModeOf(registers.clock),
        });
        for (const target of ['p10', 'p10_secure'] as const) {
          assert.deepEqual(
            codesOf(programOf(source, { target }).diagnostics),
            [],
            `${name}\n${source}`,
          );
        }
        checked.add(source);
      }
    }
    assert.ok(checked.size >= 12, `Only ${checked.size} were checked.`);
  });

  // Mostly bytes that make sense together, or hardly any sequence would be free of errors.
  const opcode = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(0x10, 0x11, 0x30, 0x31, 0x38, 0x40, 0x41, 0x48, 0x49) },
    {
      weight: 3,
      arbitrary: fc.tuple(fc.constantFrom(0x60, 0xe0, 0xf0), fc.nat(7)).map(([a, b]) => a + b),
    },
    { weight: 1, arbitrary: fc.nat(255) },
  );
  const start = fc.constantFrom([], [0x11], [0x11, 0x34], [0x11, 0x34], [0x11, 0x34, 0x41]);
  const values = fc.record({
    seq: fc
      .tuple(start, fc.array(opcode, { maxLength: 7 }))
      .map(([a, b]) => wordFromBytes([...a, ...b])),
    counter: fc
      .tuple(
        fc.constantFrom(0, 8, 64),
        fc.constantFrom(0, 8, 64),
        fc.nat(3),
        fc.nat(3),
        fc.nat(255),
      )
      .map(([n1, n2, count1, count2, flags]) =>
        wordFromBytes([n1, n2, 0, count1, count2, 0, flags, 0]),
      ),
    mm: fc.constantFrom(0n, 0xffffn, 0x0001fffen).map(wordOf),
    ecc: fc.constantFrom('off' as const, 'discard' as const),
  });

  it('passes no sequence that can raise a sequencer error, whatever the host does', () => {
    let passed = 0;
    fc.assert(
      fc.property(
        values,
        fc.constantFrom(...Object.values(TARGETS)),
        fc.array(fc.boolean(), { minLength: 40 }),
        (given, target, moves) => {
          if (firstError(programOf(disassemble(given).source, { target: target.name }))) return;
          passed++;
          const notices: string[] = [];
          const board = new System(target, initialSystemState({ target }), {
            listener: { noticed: ({ code }) => code !== 'step-limit' && notices.push(code) },
          });
          const { state } = board.controller(2);
          for (const name of ['seq', 'counter', 'mm'] as const)
            board.write(scomAddress(2, Offset[name]), given[name]);
          board.write(
            scomAddress(2, Offset.clock),
            wordOf(given.ecc === 'off' ? 0x0344000200000000n : 0x0344000400000000n),
          );
          for (const writes of moves) {
            if (writes || !(state.flags & RDR_FULL))
              board.write(scomAddress(2, Offset.tdr), wordOf(0x0300000000000000n));
            else board.read(scomAddress(2, Offset.rdr));
            for (let opcodes = 0; state.running && opcodes < 100; opcodes++)
              board.controller(2).sequencer.step();
          }
          assert.deepEqual(
            notices.filter((code) => code === 'sequencer-error' || code === 'secure-loop'),
            [],
          );
        },
      ),
      { seed: 4, numRuns: 1500 },
    );
    assert.ok(passed > 300, `Only ${passed} sequences were free of errors.`);
  });

  it('finds each sequence that a willing host sees leave its device selected', () => {
    let left = 0;
    fc.assert(
      fc.property(values, (given) => {
        const text = `.device stub\n${disassemble(given).source}`;
        if (firstError(programOf(text))) return;
        const { machine, passed, program } = run(text, { maxSteps: 3000 });
        if (!passed || machine.system.controller(2).bus.state.selected === 0) return;
        left++;
        assert.ok(codesOf(program.diagnostics).includes('missing-deselect'), text);
      }),
      { seed: 5, numRuns: 500 },
    );
    assert.ok(left > 50, `Only ${left} sequences left a device selected.`);
  });
});
