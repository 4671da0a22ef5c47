import assert from 'node:assert/strict';
import { check } from '../support/fixture';
import { run } from '../support/programs';

const UNPACED =
  'sequence s(n = 8) ; allow unpaced-receive\nselect 1\nshift_n1 4\nshift_n2 8\nshift_n2 n\ndeselect\nend\n';
const IGNORED_WRITE = ['write seq, 0x1135100000000000', 'send 2, be(0, 3), 1'];

/** The codes that the test reports, after `passed` or `failed`. */
function verdict(expects: string, ...lines: string[]) {
  const text = `${UNPACED}test "t" expects ${expects}\n${lines.join('\n')}\nend`;
  const { passed, codes, output, program } = run(text, { test: 't', maxSteps: 10_000 });
  assert.deepEqual(
    program.diagnostics.filter(({ code }) => code !== 'unused'),
    [],
  );
  return [passed ? 'passed' : 'failed', ...codes, ...output].join(' ');
}

describe('a test that expects findings', () => {
  for (const [wanted, expects, ...lines] of [
    ['passed', 'deadlock', 'wait rdr_full', 'print "not reached"'],
    ['passed after', 'WRITE-not-enabled', ...IGNORED_WRITE, 'print "after"'],
    ['passed', 'deadlock, write-not-enabled', ...IGNORED_WRITE, 'wait rdr_full'],
    ['passed write-not-enabled', 'deadlock', ...IGNORED_WRITE, 'wait rdr_full'],
    ['passed after', 'rdr-underrun', 'read(rdr) ; allow rdr-underrun', 'print "after"'],
    ['passed', 'unfinished', 'load s', 'send 3, be(0, 3)'],
    ['passed', 'step-limit', 'while 1', 'end'],
    ['passed', 'expect-failed', 'expect 1 == 2'],
    ['passed', 'out-of-range', 'print 1 / 0'],
    ['passed', 'out-of-range', 'load s(99)', 'print "not reached"'],
    ['passed', 'shift-too-long', 'load s(12)', 'print "not reached"'],
    ['passed', 'unpaced-receive', 'load s'],
    ['failed expect-failed', 'deadlock'],
    ['failed expect-failed', 'expect-failed'],
    ['failed expect-failed', 'write-not-enabled, deadlock', 'wait rdr_full', ...IGNORED_WRITE],
    ['failed deadlock', 'write-not-enabled', ...IGNORED_WRITE, 'wait rdr_full'],
  ]) {
    it(`${wanted}: expects ${[expects, ...lines].join(' / ')}`, () => {
      assert.equal(verdict(expects, ...lines), wanted);
    });
  }

  it('shows what was not met, and nothing that was', () => {
    check(`
      test "met" expects deadlock
          wait rdr_full
      end
      test "unmet" expects page-wrap
      ;                    ^^^^^^^^^ expect-failed: did not meet it
      end`);
  });

  it('names a code that does not exist', () => {
    check(`
      test "a" expects deadlok, n2-before-n1
      ;                ^^^^^^^ wrong-arguments: Did you mean \`deadlock\`?
      end
      test "b" expects
      ;        ^^^^^^^ syntax: Expected a diagnostic code
      end`);
  });
});
