import assert from 'node:assert/strict';
import { listingOf, planSource } from '../../server/src/formats/planText';
import type { EccMode } from '../../server/src/hardware/registers';
import { TARGETS, type TargetName } from '../../server/src/hardware/targets';
import { format } from '../../server/src/language/format/formatter';
import { planTransfer } from '../../server/src/language/sequences/planner';
import { spiseq } from '../support/cli';
import { run, shown } from '../support/programs';

function plan(send: number, receive: number, target: TargetName = 'p10', ecc: EccMode = 'off') {
  return planTransfer({ send, receive, ecc, target: TARGETS[target] });
}

const pattern = (length: number, step: number) =>
  `x"${Buffer.from(Array.from({ length }, (_, i) => (i * step + (i >> 8) + 1) & 0xff)).toString('hex')}"`;

/** Runs the plan twice on a stub, and gives its number of opcodes. */
function verify(send: number, receive: number, target: TargetName = 'p10', ecc: EccMode = 'off') {
  const planned = plan(send, receive, target, ecc);
  const title = `${send} ${receive} ${target} ${ecc}`;
  assert.ok(!('reason' in planned), title);
  const words = ecc === 'off' ? receive : Math.ceil(receive / 8) * 8;
  const { program, diagnostics } = run(
    `${planSource(planned)}
.device stub
routine main
    let data = ${pattern(send, 7)}
    let answer = ${pattern(words, 13)}
    let wire = ${ecc === 'off' ? 'answer' : 'ecc(answer)'}
    repeat 2
        reply [data, wire]
        expect transfer(data) == slice(answer, 0, ${receive})
        expect len(mosi()) == len(data) + len(wire) && slice(mosi(), 0, len(data)) == data
    end
end
`,
    { target },
  );
  assert.deepEqual([...program.diagnostics, ...diagnostics].map(shown), [], title);
  assert.equal(format(program.file), program.file.text, title);
  const { configuration, opcodes } = listingOf(planned);
  const { assembly } = program.sequences.withDefaults(program.ownSequences[0]);
  assert.deepEqual(assembly.configuration, configuration, title);
  return opcodes;
}

/** Up to 64 bytes take single shifts, or one shift in a loop, or a loop and one more shift. */
function fewest(bytes: number, mayEndInLoop: boolean) {
  const isOneLoop = mayEndInLoop && [1, 2, 3, 4, 5, 6, 7, 8].some((each) => bytes % each === 0);
  return Math.min(Math.ceil(bytes / 8), isOneLoop ? 2 : 3);
}

describe('planning a transfer', () => {
  it('works for every length up to 64, with the fewest opcodes', () => {
    for (let send = 1; send <= 64; send++) {
      for (let receive = 0; receive <= 64; receive++) {
        const expected = 2 + fewest(send, receive === 0) + fewest(receive, true);
        assert.equal(verify(send, receive), expected, `${send} ${receive}`);
      }
    }
  });

  it('works on each target, and in each ECC mode', () => {
    for (const ecc of ['off', 'check', 'discard'] as const) {
      for (const send of [1, 7, 8, 9, 16, 17, 39]) {
        for (const receive of [0, 1, 8]) verify(send, receive, 'p10_secure', ecc);
        for (const receive of [0, 3, 8, 9, 24, 100]) {
          verify(send, receive, 'p10', ecc);
          verify(send, receive, 'qemu', ecc);
        }
      }
    }
  });

  it('works at the edges, up to the limit', () => {
    for (const edge of [256, 2048, 2056, 2304, 4096]) {
      for (const bytes of [edge - 1, edge, edge + 1]) {
        verify(bytes, 0);
        verify(bytes, 8);
        verify(4, bytes);
      }
    }
    verify(10240, 0);
    verify(8, 8192);
    verify(4, 8192, 'p10', 'check');
    verify(48, 0, 'p10_secure');
    verify(40, 8, 'p10_secure');
  });

  it('gives up working in QEMU only if nothing else fits', () => {
    verify(4096, 4096);
    assert.match(planSource(plan(4096, 4096)), /QEMU 10.0 cannot run this/);
    assert.ok('reason' in plan(4096, 4096, 'qemu'));
  });

  for (const [asked, target, largest] of [
    [[10241, 0], 'p10', [10240, 0]],
    [[4, 1e9], 'p10', [4, 8192]],
    [[49, 0], 'p10_secure', [48, 0]],
    [[41, 8], 'p10_secure', [40, 8]],
    [[4, 9], 'p10_secure', [4, 8]],
    [[1e6, 1e6], 'p10', [8192, 8]],
  ] as const) {
    it(`refuses ${asked} on ${target}, and offers ${largest}`, () => {
      const [send, receive] = largest;
      assert.deepEqual(plan(asked[0], asked[1], target).largest, { send, receive });
      verify(send, receive, target);
    });
  }
});

describe('spiseq plan', () => {
  it('gives C the constants and the order of accesses', () => {
    const { status, stdout } = spiseq('plan --send 4 --receive 24 --format c'.split(' '));
    assert.equal(status, 0);
    assert.match(stdout, /write 4 bytes.*dummy 0.*3 times.*read 8 bytes/s);
    assert.match(stdout, /_SEQ +0x113448E210000000ULL\n.*_COUNTER +0x0000000200000F00ULL/);
  });

  it('exits with 1 and says why, if no sequence can do it', () => {
    const { status, stderr } = spiseq('plan --send 4 --receive 9 --target p10_secure'.split(' '));
    assert.equal(status, 1);
    assert.match(stderr, /only one word.*sends 4 bytes and receives 8\./);
    assert.equal(spiseq('plan --send 0 --receive 1'.split(' ')).status, 1);
  });

  it('refuses a length that is not one', () => {
    for (const length of ['-1', '1.5', 'many', '']) {
      assert.equal(spiseq(['plan', '--send', length]).status, 2, length);
    }
  });
});
