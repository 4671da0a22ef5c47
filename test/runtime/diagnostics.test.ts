import assert from 'node:assert/strict';
import { check, diagnose } from '../support/fixture';
import { main, run } from '../support/programs';

const SEQUENCES = `
      sequence tell(n = 1)
          select 1
          shift_n1 n
          deselect
      end
      sequence ask(n = 4, back = 8)
          select 1
          shift_n1 n
          shift_n2 back
          deselect
      end
      sequence two_words
          select 1
          shift_n1 4
          shift_n1 8
          deselect
      end
      sequence paced
          .n2 reload, force, tx, rx
          select 1
          shift_n1 4
          shift_n2 8
          shift_n2 8
          deselect
      end
      routine enable
          load tell
          send 6
      end`;

/** A fixture of statements in `main`. */
const inMain = (body: string, options = {}) =>
  check(`${SEQUENCES}\n      routine main${body}\n      end`, options);

describe('deadlock', () => {
  it('names what each side waits for, and the cure', () => {
    inMain(`
      load paced
      send 3, be(0, 3)
      print recv(16)
    ;       ^^^^^^^^ deadlock: the host waits for a word in RDR, but the sequencer, at paced[2], waits for the dummy TDR write that N2 reload asks for. Add \`pace\``);
    inMain(`
      load two_words
      send 3, be(0, 3)
      wait idle
    ; ^^^^^^^^^ deadlock: waits for the sequence to finish, but the sequencer, at two_words[2], waits for 8 more bytes in TDR`);
    inMain(`
      load paced
      send 3, be(0, 3)
      pace
      load tell
    ; ^^^^^^^^^ deadlock: waits for the host to read the word in RDR`);
  });

  it('tells a sequencer that never started from one that has finished', () => {
    inMain(`
      load ask
      recv(8)
    ; ^^^^^^^ deadlock: has not started`);
    inMain(`
      load ask
      send 3, be(0, 3)
      recv(16)
    ; ^^^^^^^^ deadlock: has finished, and receives no more`);
    inMain(`
      enable()
      wait index 3
      wait index 4
    ; ^^^^^^^^^^^^ deadlock: has finished, at index 3`);
  });

  it('says that a check byte cannot be read', () => {
    check(`
      .include <seeprom>
      routine main
          poke 0, ecc("12345678")
          load seeprom_ask_ecc
          send 3, be(0, 3)
          recv(9)
      ;   ^^^^^^^ deadlock: A check byte does not enter RDR
      end`);
  });

  it('relates the opcode, the library’s lines and the callers', () => {
    const text = `.include <seeprom>${SEQUENCES}\nroutine inner\nseeprom_id()\nend\n${main('load two_words', 'send 3, 0, 0, 0', 'inner()')}`;
    const [{ place, related = [] }] = run(text).diagnostics;
    assert.equal(place.file.textAt(place), 'seeprom_id()');
    assert.deepEqual(
      related.map((note) => note.place.file.textAt(note.place)),
      ['shift_n1 8', 'load seeprom_ask(1, 2)', 'seeprom_status()', 'seeprom_wait()', 'inner()'],
    );
  });
});

describe('the controller’s errors', () => {
  for (const target of ['p10', 'qemu'] as const) {
    it(`end the run on ${target}`, () => {
      const alone = (body: string) => inMain(`${body}\n expect 0`, { target });
      alone(`
      write seq, 0x1141100000000000
      write tdr, 0
    ; ^^^^^^^^^^^^ sequencer-error: no \`shift_n1\` since`);
      alone(`
      write seq, 0x1300000000000000
      write tdr, 0
    ; ^^^^^^^^^^^^ sequencer-error: not a mask`);
      alone(`
      write seq, 0
      write tdr, 1
      write tdr, 2
    ; ^^^^^^^^^^^^ tdr-overrun`);
      alone(`
      print read(rdr)
    ;       ^^^^^^^^^ rdr-underrun`);
      alone(`
      write seq, 0x1134491000000000
      send 3, be(0, 3)
    ; ^^^^^^^^^^^^^^^^ ecc-uncorrectable: erased`);
    });
  }

  it('can be allowed, so that a test can read the status bit', () => {
    const { output, codes } = run(
      main('read(rdr) ; allow rdr-underrun', 'print read(status) >> 61'),
    );
    assert.deepEqual([output, codes], [['0x1'], []]);
  });

  it('include a raw loop in secure mode, which cannot be allowed', () => {
    check(`
      .target p10_secure
      routine main
          write seq, 0x1131E11000000000
          send 6  ; allow secure-loop
      ;   ^^^^^^ secure-loop
      end`);
  });
});

describe('expect', () => {
  it('shows both sides, and the reason', () => {
    inMain(`
      expect 1 + 1 == 42, "arithmetic"
    ; ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ expect-failed: arithmetic: \`1 + 1 == 42\` has 0x2 on the left, and 0x2A (42) on the right`);
    inMain(`
      expect 1 & 2
    ; ^^^^^^^^^^^^ expect-failed: \`1 & 2\` is false`);
  });

  it('shows long bytes from where they differ', () => {
    const [{ message, comparison }] = diagnose(
      main('poke 0x1234, [0]', 'expect peek(0, 0x2000) == peek(0x4000, 0x2000)'),
    );
    assert.match(message, /… FF FF FF FF 00 FF.* differ first at index 4660/);
    assert.match(comparison!.actual, /^… from index 4096:\n[^]*\nFF FF FF FF 00 FF/);
    assert.doesNotMatch(comparison!.expected, /00/);
  });
});

describe('warnings', () => {
  it('tell what the SEEPROM ignored or wrapped, and the run goes on', () => {
    inMain(`
      load tell(5)
      send 2, be(0, 3), 1
    ; ^^^^^^^^^^^^^^^^^^^ write-not-enabled: WREN
      load tell
      send 0xAB
    ; ^^^^^^^^^ unknown-command: 0xAB
      send 3
    ; ^^^^^^ incomplete-command
      enable()
      load tell(6)
      send 2, be(0xFF, 3), 1, 2
    ; ^^^^^^^^^^^^^^^^^^^^^^^^^ page-wrap
      send 3, be(0, 5)
    ; ^^^^^^^^^^^^^^^^ device-busy
      delay 5 ms
      enable()
      load tell(2)
      send 1, 4
      delay 5 ms
      enable()
      load tell(5)
      send 2, be(0x60000, 3), 1
    ; ^^^^^^^^^^^^^^^^^^^^^^^^^ write-protected: WRITE at 0x60000 ignored: BP = 1 protects 0x60000-0x7FFFF`);
  });

  it('tell of the clock, of a missing device and of a corrected bit', () => {
    inMain(`
      write clock, 0x0044000000000000
      write seq, 0x1131100000000000
      send 4
    ; ^^^^^^ clock-too-fast
      engine 5
      load tell
      send 4
    ; ^^^^^^ no-device
      engine 3
      poke 0, [be(1, 8), 0]
      send 3, be(0, 3)
    ; ^^^^^^^^^^^^^^^^ ecc-corrected
      recv(8)`);
  });

  it('send-mismatch: more, fewer, or a second transaction; never for a raw write', () => {
    inMain(`
      engine 4
      load tell(2)
      send 4
    ; ^^^^^^ send-mismatch: 1 byte of zero padding
      send 4, 0, 0
    ; ^^^^^^^^^^^^ send-mismatch: the last 1 byte will be lost
      wait idle
      write tdr, 4 << 56
      load tell(8)
      send be(4 << 56, 8), be(4 << 56, 8)
    ; ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ send-mismatch: second transaction`);
  });

  it('send-mismatch: waits for an N2 that takes the rest of the word, and blames the send', () => {
    check(`
      .device stub
      sequence s
          .n2 force, tx, rx
          select 1
          shift_n1 2
          shift_n2 2
          deselect
      end
      routine main
          load s
          send "four"
          recv(2)
          send "five!"
      ;   ^^^^^^^^^^^^ send-mismatch: takes 4
          recv(2)
      end`);
  });

  it('recv-mismatch: more or fewer, not counting a check byte', () => {
    inMain(`
      poke 0, ecc("8 bytes.")
      send 3, be(0, 3)
      recv(8)
      load ask(1, 5)
      send 0x9F
      recv(8)
    ; ^^^^^^^ recv-mismatch: the first 3 will be stale. Use \`recv(5)\`
      send 0x9F
      recv(1)
    ; ^^^^^^^ recv-mismatch: the first 4 will be lost`);
  });

  it('unfinished: for each thing that is left, on any engine', () => {
    check(`${SEQUENCES}
      test "in the middle"
          load two_words
          send 3, be(0, 3)
      end
    ; ^^^ unfinished: its sequencer at two_words[2]
      test "selected"
          engine 0
          write seq, 0x1131000000000000
          send 4  ; allow missing-deselect
          engine 2
          return
      ;   ^^^^^^ unfinished: engine 0 with a device selected
      end
      test "TDR"
          write seq, 0
          send 4
      end
    ; ^^^ unfinished: a word unsent in TDR
      test "allowed"  ; allow unfinished
          write seq, 0
          send 4
      end`);
  });

  it('are given once, however often they are met', () => {
    assert.deepEqual(
      run(SEQUENCES + '\n' + main('load tell', 'repeat 9', 'send 0xAB', 'end')).codes,
      ['unknown-command'],
    );
  });

  it('are silenced on the line, on its block, in what it calls, and on the opcode', () => {
    check(`${SEQUENCES}
      sequence odd
          select 1
          shift_n1 1  ; allow unknown-command
          deselect
      end
      routine nonsense
          load tell
          send 0xAB
      end
      routine main
          nonsense()  ; allow unknown-command
          repeat 2  ; allow unknown-command
              send 0xAC
          end
          if 0
          else  ; allow unknown-command
              send 0xAF
          end
          send 0xAD  ; allow page-wrap
      ;   ^^^^^^^^^ unknown-command
          load odd
          send 0xAE
      end`);
  });
});
