// The core that every driver shares: outside drivers, timing, native routines and raw sequences.
import assert from 'node:assert/strict';
import { Offset } from '../../server/src/hardware/registers';
import { Trace } from '../../server/src/runtime/trace';
import { driverOf, ECC_OFF } from '../support/drivers';
import { check } from '../support/fixture';
import { main, run, shown } from '../support/programs';

describe('an outside driver', () => {
  it('goes on after an error, and is told the cure in terms of registers', () => {
    const { diagnostics, passed, machine } = run('', { driver: driverOf([['rdr'], ['status']]) });
    assert.deepEqual([passed, machine.state.accesses], [false, 2]);
    assert.match(shown(diagnostics[0]), /^driver\.c:1:1: .*Poll `status`.*\[rdr-underrun\]$/);
  });

  it('takes over after the `main` of its board', () => {
    const driver = driverOf([
      ECC_OFF,
      ['seq', 0x1134411000000000n],
      ['tdr', 3n << 56n],
      ['status'],
      ['rdr'],
    ]);
    const { machine, codes } = run(main('poke 0, [0x5A]'), { driver });
    assert.deepEqual([codes, machine.system.controller(2).peek(Offset.rdr).lo], [[], 0x5a]);
  });

  it('meets the sequence rules when TDR starts the sequence, beside the writes that matter', () => {
    const driver = driverOf([
      ['seq', 0x113448e210000000n],
      ECC_OFF,
      ['counter', 2n << 32n],
      ['tdr', 3n << 56n],
    ]);
    const [found] = run('', { driver }).diagnostics;
    assert.match(shown(found), /^driver\.c:4:1: .*\[unpaced-receive\]$/);
    assert.deepEqual(
      found.related!.map(({ place, message }) => [place.file.lineNumberAt(0) + 1, message]),
      [
        [1, '`seq` is written here.'],
        [3, '`counter` is written here.'],
      ],
    );
    assert.deepEqual(run('', { driver, allow: ['unpaced-receive', 'unfinished'] }).codes, []);
  });

  it('is blamed at the write that began a shift, though it has moved on by the end of it', () => {
    const polls = new Array<Access>(20).fill(['status']);
    const driver = driverOf([['seq', 0x1131100000000000n], ['tdr', 0xabn << 56n], ...polls]);
    const { diagnostics } = run('', { driver, defaultTiming: 'overlap' });
    assert.match(diagnostics.map(shown).join(), /^driver\.c:2:1: .*\[unknown-command\]$/);
  });
});

describe('a sequence that a program writes as a number', () => {
  it('gets the warnings of one that is written by name', () =>
    check(`
      routine main
          write clock, 0x0344000200000000
          write seq, 0x113448E210000000
          write counter, 0x0000000200000000
          send 3, be(0, 3)
      ;   ^^^^^^^^^^^^^^^^ unpaced-receive: Opcode 2 of seq (0x48)
          recv(24)
      end`));
});

const POLL = `sequence poll
    .match 0x0001, ignore = 0xFF00
    select 1
    shift_n1 4
again:
    shift_n2 1
    bne_rdr again
    deselect
end
`;

describe('`load`', () => {
  const mmAfter = (sequence: string) =>
    run(sequence + main('write mm, 0x1234FFF0AAAAAAAA', 'load poll', 'print read(mm)')).output;

  it('keeps the upper half of `mm` for `.match`, but not for `.mm`', () => {
    assert.deepEqual(mmAfter(POLL), ['0x1234FFF00001FF00']);
    assert.deepEqual(mmAfter(POLL.replace(/\.match.*/, '.mm 0x5678')), ['0x5678']);
  });
});

describe('overlap timing', () => {
  const NO_TPM = ['engine 5', 'load poll', 'send 0x83, be(0xD40F00, 3)  ; allow no-device'];

  it('lets the host give up on a loop that never ends', () => {
    const { codes, passed } = run(
      `.timing overlap\n${POLL}${main(...NO_TPM, 'delay 1 ms', 'reset')}`,
    );
    assert.deepEqual([codes, passed], [[], true]);
  });

  it('ends a wait for such a loop', () => {
    const { diagnostics } = run(POLL + main(...NO_TPM, 'wait idle'), { timing: 'overlap' });
    assert.match(diagnostics.map(shown).join(), /keeps seeing 0x0000.*\[step-limit\]$/);
  });

  it('moves the same data as lockstep', () => {
    const text = `.include <seeprom>\n${main('seeprom_write(0xF0, "across a page boundary")', 'print seeprom_read(0xF0, 22)')}`;
    const [lockstep, overlap] = [run(text), run(text, { timing: 'overlap' })];
    assert.match(lockstep.output[0], /^61 63 72/);
    assert.deepEqual([overlap.output, overlap.codes], [lockstep.output, []]);
  });
});

describe('an FSI retry that writes TDR twice', () => {
  const text = `.via fsi2spi
      .inject response_crc, frame = 27, count = 11
      .device stub
      sequence s
          select 1
          shift_n1 1
          deselect
      end\n${main('load s', 'send 0x06')}`;

  it('is named as the cause of an overrun', () => {
    const { codes, diagnostics } = run(`.timing overlap\n${text}`);
    assert.deepEqual(codes, ['tdr-overrun']);
    assert.match(diagnostics[0].message, /answer to an FSI command was lost/);
  });

  it('shows each opcode once in the trace, with its own bytes', () => {
    const lines: string[] = [];
    run(
      text,
      {},
      new Trace((line) => lines.push(line.slice(16).trim()), { unfold: false, nameOf: String }),
    );
    const once = [
      's[0] select 1',
      's[1] shift_n1 1: out 06, in 00',
      's[2] deselect',
      'frame on engine 2: 1 byte to the stub',
      's[3] stop',
    ];
    assert.deepEqual(lines.slice(lines.findIndex((line) => / tdr /.test(line)) + 1, -1), [
      ...once,
      ...once,
    ]);
  });
});

describe('a SEEPROM on select 2', () => {
  const READ = 'sequence r\nselect 2\nshift_n1 4\nshift_n2 1\ndeselect\nend\n';
  const ON_THE_BUS = ['load r', 'send 3, be(0, 3)', 'print recv(1)'];

  it('is what `peek`, `poke` and an image reach, if no device before it has memory', () => {
    const board = `.device stub\n.device seeprom, select = 2\n${READ}`;
    const text = board + main('print peek(0, 1)', 'poke 0, [2]', ...ON_THE_BUS);
    assert.deepEqual(run(text, { image: Uint8Array.of(1) }).output, ['01', '02']);
  });

  it('can be chosen beside another', () => {
    const board = `.include <system>\n.device seeprom, select = 2\n${READ}`;
    const text =
      board +
      main(
        'print peek(0, 1)',
        'system_select(2)',
        'print peek(0, 1)',
        'poke 0, [2]',
        ...ON_THE_BUS,
      );
    assert.deepEqual(run(text, { image: Uint8Array.of(1), imageSelect: 2 }).output, [
      'FF',
      '01',
      '02',
    ]);
  });
});

describe('a native routine', () => {
  it('reports a bad argument at its call', () =>
    check(`
      .include <system>
      routine main
          system_select(4)
      ;   ^^^^^^^^^^^^^^^^ wrong-arguments: Engine 2 has no device on select 4
      end`));

  it("is hidden by a user's routine of the same name", () => {
    const own = 'routine system_fetch(address)\nreturn address + 1\nend\n';
    assert.deepEqual(run(`.include <system>\n${own}${main('print system_fetch(1)')}`).output, [
      '0x2',
    ]);
  });
});
