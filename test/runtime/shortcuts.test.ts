// Each quick way through the runtime must do just what the long way does.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Launch } from '../../server/src/runtime/launch';
import { Machine } from '../../server/src/runtime/machine';
import { main, programOf, run } from '../support/programs';

const SEEDED = { seed: 21, numRuns: 150 };
const IMAGE = Uint8Array.from({ length: 512 }, (_, i) => 7 * i + 1);

const TALK = `sequence talk(out = 4, back = 8)
    select 1
    shift_n1 out
    shift_n2 back
    deselect
end
`;

/** All that a user can see of a run, but for the places of its findings. */
function seen(source: string, observer = {}) {
  const accesses: unknown[] = [];
  const { output, diagnostics, machine } = run(
    TALK + source,
    { image: IMAGE },
    { ...observer, accessed: ({ address, value }) => accesses.push([address, value]) },
  );
  const findings = diagnostics.map(({ code, message }) => [code, message]);
  return { output, findings, accesses, timeNs: Math.round(machine.system.timeNs) };
}

function failingText(...lines: string[]) {
  const { diagnostics } = run(`routine echo(x)\nprint x\nreturn x\nend\n${main(...lines)}`);
  return diagnostics.map(({ place }) => place.file.textAt(place));
}

describe('the shortcuts of the runtime', () => {
  it('send constants and `be` as the same bytes in a list would go', () => {
    const item = fc.oneof(
      fc.constantFrom('0x03', '0xFF', 'x"01 02"', '""'),
      fc
        .tuple(fc.constantFrom('a', 'b', 'a + b', 'data'), fc.nat(8))
        .map(([x, n]) => `be(${x}, ${n})`),
    );
    const value = fc
      .integer({ min: 1, max: 64 })
      .chain((bits) => fc.bigInt(0n, (1n << BigInt(bits)) - 1n));
    const property = fc.property(
      fc.array(item, { minLength: 1, maxLength: 3 }),
      value,
      (items, a) => {
        const sending = (what: string) =>
          seen(
            `routine go(a, b, data)\nsend ${what}\nprint mosi()\nend\n` +
              main('load talk', `go(${a}, 5, "x")`),
          );
        assert.deepEqual(
          sending(items.join(', ')),
          sending(`slice([${items.join(', ')}], 0, len([${items.join(', ')}]))`),
        );
      },
    );
    fc.assert(property, SEEDED);
  });

  it('give `int(recv(n))` the value and the findings of its two calls', () => {
    for (let shifted = 1; shifted <= 8; shifted++) {
      for (let taken = 0; taken <= 9; taken++) {
        const start = [`load talk(4, ${shifted})`, 'send 3, be(40, 3)'];
        assert.deepEqual(
          seen(main(...start, `print int(recv(${taken}))`)),
          seen(main(...start, `let bytes = recv(${taken})`, 'print int(bytes)')),
        );
      }
    }
  });

  it('read the SEEPROM as a read that is watched byte by byte does', () => {
    for (const address of [0, 0x1fc, 0x7fffc, 0x80000, 0xffffff]) {
      const source = main('load talk', `send 3, be(${address}, 3)`, 'print recv(8), mosi()');
      assert.deepEqual(seen(source), seen(source, { memoryTouched: () => undefined }));
    }
  });

  it('reach the same state by `run` as by single steps, at any step limit', () => {
    for (const timing of ['lockstep', 'overlap']) {
      const loop = ['repeat 2 as i', 'send 3, be(i, 3)', 'print int(recv(8))', 'end'];
      const program = programOf(
        `.timing ${timing}\n${TALK}${main('load talk', ...loop, 'send 3, "abc"')}`,
      );
      const whole = new Machine(new Launch(program));
      whole.run();
      assert.equal(whole.state.outcome, 'finished');
      for (let maxSteps = 1; maxSteps <= whole.state.cost; maxSteps++) {
        const [ran, stepped] = [0, 1].map(() => new Machine(new Launch(program, { maxSteps })));
        ran!.run();
        while (stepped!.step());
        const facts = ({ state: { position, cost, outcome, system } }: Machine) => ({
          position,
          cost,
          outcome,
          system,
        });
        assert.deepEqual(facts(ran!), facts(stepped!));
      }
    }
  });
});

describe('an expression', () => {
  it('is worked out from left to right, around its calls', () => {
    const echo = 'routine echo(x)\nprint x\nreturn x\nend\n';
    const lines = [
      'let a = 7',
      'print a * 2 - (echo(3) - echo(1) * a), a + 1, len([echo(5), a]) - 1, a - 1',
    ];
    assert.deepEqual(run(echo + main(...lines)).output, ['0x3', '0x1', '0x5', '0x12 0x8 0x1 0x6']);
    const failed = run(echo + main('let zero = 0', 'print 1 / zero + echo(2)'), {});
    assert.deepEqual([failed.output, failed.codes], [[], ['out-of-range']]);
  });

  it('has its mistake shown at the innermost part that fails', () => {
    const start = ['let zero = echo(0)', 'let big = echo(256)', 'let data = echo("ab")'];
    const cases = {
      'let x = 1 + (2 * (big / zero))': 'big / zero',
      'if data[big] == 1\nend': 'data[big]',
      'print echo(1) + ~data': '~data',
      'send 3, be(big, 1)': 'be(big, 1)',
      'send 3, be(big % zero, 1)': 'big % zero',
      'write tdr, len(big)': 'len(big)',
    };
    for (const [line, part] of Object.entries(cases)) {
      assert.deepEqual(failingText(...start, line), [part]);
    }
  });
});
