import assert from 'node:assert/strict';
import { check, diagnose, fixed } from '../support/fixture';
import { codesOf, main, programOf, run } from '../support/programs';

describe('names', () => {
  it('may be used above their definition', () => {
    const { output } = run(
      `${main('print A, twice(A)')}.equ A, B + 1\n.equ B, 1\nroutine twice(x)\nreturn 2 * x\nend`,
    );
    assert.deepEqual(output, ['0x2 0x4']);
  });

  it('are reported once each where undefined, with a near one', () => {
    check(`
      .equ READ, 3
      .equ LOOP, LOOP + 1
      ;    ^^^^ undefined-name: in terms of itself
      sequence read_block(a = b, b = 1)
      ;                       ^ undefined-name: only the parameters before it
          bne_rdr nowhere
      ;           ^^^^^^^ undefined-name: Define a label
      end
      routine main
          load read_blok
      ;        ^^^^^^^^^ undefined-name: Did you mean \`read_block\`?
          send Read, status
      ;        ^^^^ undefined-name: Did you mean \`READ\`?
      ;              ^^^^^^ undefined-name: read(status)
          write tdrr, lenn("")
      ;         ^^^^ undefined-name: Did you mean \`tdr\`?
      ;               ^^^^ undefined-name: Did you mean \`len\`?
          let n = n + 1
      ;           ^ undefined-name: no value yet
      end`);
    assert.equal(
      fixed(`.equ READ, 3\n${main('print RAED')}`, 'undefined-name'),
      `.equ READ, 3\n${main('print READ')}`,
    );
  });

  it('are not defined twice', () => {
    check(`
      .equ A, 1
      sequence A
      ;        ^ duplicate-name: already the name of a constant
      end
      sequence s(n = 1, n = 2)
      ;                 ^ duplicate-name
          here:
          here:
      ;   ^^^^ duplicate-name
      end
      routine len
      ;       ^^^ duplicate-name: a built-in function
      end
      routine Write
      ;       ^^^^^ duplicate-name: a keyword
          let A = 2
      ;       ^ duplicate-name: is a constant
      end`);
  });

  it('are used as what they are', () => {
    check(`
      sequence s(n = 1)
      end
      routine r(a)
      end
      routine main(argc)
      ;            ^^^^ wrong-arguments: takes no parameters
          s()
      ;   ^ wrong-type: load s
          load r
      ;        ^ wrong-type: is a routine, not a sequence
          print r, r(1)
      ;         ^ wrong-type: Call it
      ;            ^^^^ wrong-type: returns no value
          r()
      ;   ^^^ wrong-arguments: \`r(a)\` takes 1 argument, not 0
          load s(1, 2)
      ;   ^^^^^^^^^^^^ wrong-arguments: at most 1 argument
          print be(1)
      ;         ^^^^^ wrong-arguments: be(value, length)
      end`);
  });

  it('are hinted at where unused', () => {
    check(`
      .equ SPARE, 1
      ;    ^^^^^ unused
      .equ _MEANT, 1
      sequence spare(n = 1)
      ;        ^^^^^ unused
      ;              ^ unused
          top: stop
      ;   ^^^ unused
      end
      routine main
          let x = 1
      ;       ^ unused
          let x = 2
      end`);
    check('sequence s\nend\nroutine for_others\nend', { hints: true });
    assert.equal(fixed(`.equ A, 1\n${main()}`, 'unused'), main());
  });
});

describe('includes', () => {
  it('take in each file once, with paths relative to the file that names them', () => {
    const files = {
      'lib/a.spiseq': '.include "../b.spiseq"\n.equ A, B + int(file("one.bin"))',
      'lib/one.bin': '\x01',
      'b.spiseq': '.equ B, 1',
    };
    const { output } = run(`.include "lib/a.spiseq"\n.include "b.spiseq"\n${main('print A, B')}`, {
      files,
    });
    assert.deepEqual(output, ['0x2 0x1']);
  });

  it('leave a file’s main, tests and board behind', () => {
    const files = {
      'other.spiseq': `.target qemu\n${main('print "theirs"')}test "t"\nexpect 0\nend`,
    };
    const { output, program } = run(`.include "other.spiseq"\n${main('print "ours"')}`, { files });
    assert.deepEqual([output, program.target.name, program.tests], [['ours'], 'p10', []]);
  });

  it('report a missing file, and then no name that it might define', () => {
    check(`
      .include "gone.spiseq"
      ;        ^^^^^^^^^^^^^ missing-file: there is no such file
      .include <eeprom>
      ;         ^^^^^^ missing-file: Did you mean \`seeprom\`?
      .device seeprom, image = "gone.bin"
      ;                        ^^^^^^^^^^ missing-file
      routine main
          from_there(file("gone.dat"))
      ;                   ^^^^^^^^^^ missing-file
      end`);
  });

  it('place an error in the file that has it', () => {
    const [found] = diagnose('.include "a.spiseq"', { files: { 'a.spiseq': '\n.equ A, 010' } });
    assert.deepEqual(
      [found.code, found.place.file.path, found.place.start],
      ['syntax', '/a.spiseq', 9],
    );
  });

  it('may use for a variable a name that their user takes for a constant', () => {
    const files = { 'a.spiseq': 'routine one\nlet n = 1\nreturn n\nend' };
    const { output } = run(`.include "a.spiseq"\n.equ n, 2\n${main('print one(), n')}`, { files });
    assert.deepEqual(output, ['0x1 0x2']);
  });

  it('refuse a cycle', () => {
    const files = { 'a.spiseq': '.include "main.spiseq"' };
    const { diagnostics } = programOf('.include "a.spiseq"', { files });
    assert.deepEqual(codesOf(diagnostics), ['missing-file']);
    assert.match(diagnostics[0].message, /circle/);
  });

  it('let a user’s name hide the library’s, but not from the library', () => {
    const { output, codes } = run(`
      .include <seeprom>
      .equ data, 1
      routine seeprom_status
          return 0xBAD
      end
      routine main
          seeprom_write(0, "a")
          print seeprom_status(), seeprom_read(0, 1)
      end`);
    assert.deepEqual([output, codes], [['0xBAD 61'], []]);
  });

  it('are offered for the library’s names', () => {
    assert.equal(
      fixed(main('seeprom_wait()'), 'undefined-name'),
      `.include <seeprom>\n${main('seeprom_wait()')}`,
    );
  });

  for (const [library, call, other] of [
    ['bmc', 'bmc_power("off")', 'seeprom'],
    ['occ', 'occ_hwmon("temp1_input")', 'bmc'],
    ['system', 'system_master(14)', 'seeprom'],
    ['seeprom', 'seeprom_wait()', 'occ'],
  ]) {
    it(`are offered for a name of <${library}>, when only <${other}> is included`, () => {
      const source = `.include <${other}>\n${main(call)}`;
      assert.equal(fixed(source, 'undefined-name'), `.include <${library}>\n${source}`);
    });
  }
});

describe('the board’s directives', () => {
  it('give one error for a device in a place that does not exist', () => {
    check(`
      .device stub
      .device tpm, engine = 6
      ;                     ^ out-of-range`);
  });

  it('set the target, the route and the devices, unless overridden', () => {
    const text =
      '.target qemu\n.via fsi2pib\n.device tpm, waits = 2, select = 4\n.inject busy, frame = 3';
    const { target, via, devices, faults } = programOf(text);
    assert.deepEqual(
      [target.name, via, faults],
      ['qemu', 'fsi2pib', [{ kind: 'busy', frame: 3, count: 1 }]],
    );
    assert.deepEqual(
      [devices[0].kind, devices[0].engine, devices[0].select, devices[0].options!.waits],
      ['tpm', 2, 4, 2],
    );
    const overridden = programOf(text, { target: 'p10_secure', via: 'scom' });
    assert.deepEqual([overridden.target.name, overridden.via], ['p10_secure', 'scom']);
  });

  it('fill a SEEPROM from an image', () => {
    const { output } = run(`.device seeprom, image = "a.bin"\n${main('print peek(0, 3)')}`, {
      files: { 'a.bin': '\x01\x02' },
    });
    assert.deepEqual(output, ['01 02 FF']);
  });

  it('refuse what they do not know', () => {
    check(`
      .target p11
      ;       ^^^ wrong-arguments: Did you mean \`p10\`?
      .target qemu
    ; ^^^^^^^^^^^^ duplicate-name
      .via jtag
      ;    ^^^^ wrong-arguments: Use \`scom\`
      .device flash
      ;       ^^^^^ wrong-arguments
      .device stub, engine = 6, select = 3, waits = 1
      ;                      ^ out-of-range: 0 to 5
      ;                                  ^ out-of-range: 1, 2, 4 or 8
      ;                                     ^^^^^ wrong-arguments: not an option of \`.device stub\`
      .device seeprom, engine = 0, wp, serial = 1
      ;                            ^^ wrong-arguments: needs a value
      ;                                         ^ wrong-type
      .device tpm, engine = 0
    ; ^^^^^^^^^^^^^^^^^^^^^^^ duplicate-name: engine 0, select 1
      .inject crc
    ; ^^^^^^^^^^^ wrong-arguments: which FSI frame`);
  });
});
