import assert from 'node:assert/strict';
import { hexWord } from '../../server/src/hardware/notation';
import { registerNameAt } from '../../server/src/hardware/registers';
import { wordOf } from '../../server/src/hardware/word';
import { Launch } from '../../server/src/runtime/launch';
import { check } from '../support/fixture';
import { main, programOf, run } from '../support/programs';

const SEQUENCES = `
  .device stub
  sequence talk(out = 1, back = 1)
      select 1
      shift_n1 out
      shift_n2 back
      deselect
  end
  sequence long
      .n2 reload, force, tx, rx
      .match 1
      .ecc discard
      select 1
      shift_n1 8
      shift_n1 2
      shift_n2 8
      shift_n2 3
      deselect
  end
`;

function accessesOf(...lines: string[]) {
  const log: string[] = [];
  const { machine, codes } = run(
    SEQUENCES + main(...lines),
    {},
    {
      accessed: ({ direction, address, value }) =>
        log.push(
          direction === 'read'
            ? `read ${registerNameAt(address)}`
            : `${registerNameAt(address)} = ${hexWord(value)}`,
        ),
    },
  );
  assert.deepEqual(codes, []);
  assert.equal(machine.state.accesses, log.length);
  return log;
}

describe('host statements', () => {
  it('load waits, sets the ECC mode only if it differs, and writes mm only if it is set', () => {
    assert.deepEqual(accessesOf('load talk(2)', 'load talk', 'load long'), [
      ...['read status', 'read clock', 'clock = 0x0344000200000000'],
      ...['seq = 0x1132411000000000', 'counter = 0x0000000000000000'],
      ...['read status', 'read clock', 'seq = 0x1131411000000000', 'counter = 0x0000000000000000'],
      ...['read status', 'read clock', 'clock = 0x0344000400000000'],
      ...[
        'seq = 0x1138324843100000',
        'counter = 0x0000000000000F00',
        'read mm',
        'mm = 0x0000000000010000',
      ],
    ]);
  });

  it('send, pace and recv each wait before every word', () => {
    assert.deepEqual(
      accessesOf(
        'load long',
        'send []',
        'recv(0)',
        'send 1, "23456789", 10',
        'pace',
        'recv(11)',
      ).slice(7),
      [
        ...['read status', 'tdr = 0x0132333435363738', 'read status', 'tdr = 0x390A000000000000'],
        ...['read status', 'tdr = 0x0000000000000000'],
        ...['read status', 'read rdr', 'read status', 'read rdr'],
      ],
    );
  });

  it('recv takes the low bytes of a last short word', () => {
    const { output } = run(
      SEQUENCES +
        main(
          'reply "----------0123456789A"',
          'load long',
          'send "ten bytes."',
          'pace',
          'print recv(11)',
        ),
    );
    assert.deepEqual(output, ['30 31 32 33 34 35 36 37 38 39 41']);
  });

  it('reset keeps the rest of clock, and clears status', () => {
    assert.deepEqual(accessesOf('reset'), [
      'read clock',
      ...['clock = 0x0344005000000000', 'clock = 0x034400A000000000', 'clock = 0x0344000000000000'],
      'status = 0x0000000000000000',
    ]);
  });

  it('write and read take a register’s name or its offset', () => {
    assert.deepEqual(run(main('write 4, 7', 'print read(MM), read(2 + 2), read(9)')).output, [
      '0x7 0x7 0xFFFFFFFFFFFFFFFF',
    ]);
  });

  it('engine holds across calls, and peek and poke follow it', () => {
    const { output } = run(
      `routine three\nengine 3\nend\n${main('poke 0, "2"', 'three()', 'print peek(0, 1)', 'engine 2', 'print peek(0, 1)')}`,
    );
    assert.deepEqual(output, ['FF', '32']);
  });

  it('time passes by delays, accesses and shifts, and on qemu by delays alone', () => {
    const text = SEQUENCES + main('delay 1 us', 'load talk', 'send 0', 'recv(1)', 'print now()');
    const bitNs = (1000 * 2 * 0x35) / 533.25;
    assert.equal(Number(run(text).output[0]), Math.round(1000 + 9 * 100 + 16 * bitNs));
    assert.equal(Number(run(text, { unitClockMHz: 106 }).output[0]), 1000 + 9 * 100 + 16_000);
    assert.equal(Number(run(text, { target: 'qemu' }).output[0]), 1000);
  });

  it('print shows only a literal as text', () => {
    assert.deepEqual(run(`.equ T, "hi"\n${main('print "hi", T, ("hi"), 42', 'print')}`).output, [
      'hi 68 69 hi 0x2A',
      '',
    ]);
  });

  it('steer as in C', () => {
    const { output } = run(`
      routine factorial(n)
          if n < 2
              return 1
          else
              return n * factorial(n - 1)
          end
      end
      routine first_above(limit)
          repeat ~0 as i
              if i * i > limit
                  return i
              end
          end
      end
      routine loud
          print "called"
          return 1
      end
      routine main
          let passes = 0
          repeat 3 as i
              repeat i
                  let passes = passes + 1
              end
              let i = 99
          end
          repeat 0
              print "never"
          end
          while passes < 5
              let passes = passes + 1
              let inside = passes
          end
          print factorial(5), 1 + first_above(50), inside, passes > 9 && loud(), passes || loud()
          return
          print "never"
      end`);
    assert.deepEqual(output, ['0x78 0x9 0x5 0x0 0x1']);
  });

  it('report a value that is not there', () => {
    check(`
      routine maybe(n)
          if n
              return n
          end
      end
      test "no return"
          print maybe(0)
      ;         ^^^^^^^^ wrong-type: ended without
      end
      test "no let"
          if maybe(1) == 0
              let x = 1
          end
          print x
      ;         ^ undefined-name: no value yet
      end
      test "no let, in a sum"
          if maybe(1) == 0
              let x = 1
          else
              print x + 1
      ;             ^ undefined-name: no value yet
          end
      end
      test "no pass"
          repeat maybe(1) * 0 as i
          end
          send be(i, 1)
      ;           ^ undefined-name: no value yet
      end`);
  });

  it('report a device that is not there, or not of that kind', () => {
    check(`
      .device stub, engine = 0
      test "past the end"
          poke 0x7FFFF, "ab"
      ;   ^^^^^^^^^^^^^^^^^^ out-of-range: last address, 0x7FFFF
      end
      test "not a stub"
          reply "a"
      ;   ^^^^^^^^^ wrong-arguments: .device stub, engine = 2
      end
      test "a stub"
          engine 0
          print peek(0, 1)
      ;         ^^^^^^^^^^ wrong-arguments: no memory
      end
      test "nothing"
          engine 5
          poke 0, "a"
      ;   ^^^^^^^^^^^ wrong-arguments: has no device
      end`);
  });

  it('are held to their ranges by reading', () => {
    check(`
      routine main
          engine 6
      ;          ^ out-of-range: 0 to 5
          wait index 8
      ;              ^ out-of-range
          wait index
      ;   ^^^^^^^^^^ wrong-arguments
          wait idel
      ;        ^^^^ wrong-arguments: Did you mean \`idle\`?
          delay ~0 ms
      ;         ^^ out-of-range: one day
          putcfam 0, 1 << 32
      ;              ^^^^^^^ out-of-range
          poke 0, 1
      ;           ^ wrong-type: \`[n]\`
          let word = recv(8)
          if word
      ;      ^^^^ wrong-type: int(b)
          end
      end`);
  });
});

describe('the automatic host', () => {
  const words = (...values: bigint[]) => ({ tdr: values.map(wordOf) });
  const QUERY =
    'sequence query\nselect 1\nshift_n1 1\nshift_n2 2\ndeselect\nend\nsequence other\nend';

  it('drives the first sequence once for each word, and prints RDR', () => {
    const { output, codes } = run(QUERY, words(0x9fn << 56n, 0x05n << 56n));
    assert.deepEqual([output, codes], [['0x00000000000029CC', '0x0000000029CC0000'], []]);
  });

  it('sends zeros for as long as the sequencer asks', () => {
    const { output, codes, machine } = run(SEQUENCES.replace(/sequence talk[^]*?end/, ''));
    assert.deepEqual(
      [output.length, codes, machine.system.controller(2).bus.state.sent.length],
      [2, [], 21],
    );
  });

  it('is refused where it has nothing to do', () => {
    assert.throws(() => new Launch(programOf('.equ A, 1')), /nothing to run/);
    assert.throws(() => new Launch(programOf(main()), words(0n)), /no `main`/);
    assert.throws(
      () => new Launch(programOf('test "first"\nend'), { test: 'frist' }),
      /Did you mean "first"/,
    );
  });
});
