import { check } from '../support/fixture';

describe('the rules for sequences', () => {
  it('bad-select: by the target’s masks', () => {
    const selecting = (mask: number, marker = '') => `
      sequence s
          select ${mask}
      ;   ${marker}
          deselect
      end`;
    check(selecting(3, '^^^^^^^^ bad-select: Use 1, 2, 4 or 8'));
    check(selecting(2));
    check(selecting(2, '^^^^^^^^ bad-select: qemu halts'), { target: 'qemu' });
  });

  it('shift-without-select: at the start, after deselect, and by a branch', () => {
    check(`
      sequence at_the_start
          shift_n1 1
      ;   ^^^^^^^^^^ shift-without-select
          shift_n2 1
          deselect
      end
      sequence by_a_branch
          .count1 1
          select 1
      again:
          shift_n1 1
      ;   ^^^^^^^^^^ shift-without-select
          deselect
          bne_inc1 again
      end
      sequence never_taken
          select 1
          shift_n1 1
          deselect
          bne_inc1 1
      end`);
  });

  it('shift-too-long: under ECC too, TDR has no ninth byte', () => {
    check(`
      sequence s
          .ecc discard
          select 1
          shift_n1 9
      ;   ^^^^^^^^^^ shift-too-long: the ninth goes out as 0xFF
          deselect
      end`);
  });

  it('n2-before-n1: each select forgets the N1 before it', () => {
    check(`
      sequence s
          select 1
          shift_n1 1
          select 2
          shift_n2 1
      ;   ^^^^^^^^^^ n2-before-n1
          deselect
      end`);
  });

  it('shift-too-long: but for a 9-byte receive under ECC', () => {
    check(`
      sequence plain
          .n1 bits = 80, tx
          select 1
          shift_n1
      ;   ^^^^^^^^ shift-too-long: asks for 10 bytes
          shift_n2 9
      ;   ^^^^^^^^^^ shift-too-long: .ecc check
          deselect
      end
      sequence under_ecc
          .ecc discard
          select 1
          shift_n1 9
      ;   ^^^^^^^^^^ shift-too-long: TDR holds 8
          shift_n1 4
          shift_n2 9
          deselect
      end`);
  });

  it('match-without-receive: on the first pass or a later one', () => {
    check(`
      sequence first
          select 1
          shift_n1 1
          bne_rdr 1
      ;   ^^^^^^^^^ match-without-receive
          deselect
      end
      sequence later
          select 1
          shift_n1 1
          shift_n2 1
          bne_rdr 3
      ;   ^^^^^^^^^ match-without-receive: branches to itself
          deselect
      end`);
  });

  it('missing-deselect: at a stop, at the last opcode, and past the last slot', () => {
    check(`
      sequence at_stop
          select 1
          stop
      ;   ^^^^ missing-deselect
      end
      sequence by_a_branch
          .count1 1
          select 1
          bne_inc1 out
      ;   ^^^^^^^^^^^^ missing-deselect
          deselect
      out:
      end
      sequence full
          select 1
          ${'shift_n1 1\n'.repeat(6)}
          shift_n1 1
      ;   ^^^^^^^^^^ missing-deselect
      end`);
  });

  const twoReceives = (directive: string, marker = '') => `
      sequence s
          ${directive}
          select 1
          shift_n1 4
          shift_n2 8
          shift_n2 8
      ;   ${marker}
          deselect
      end`;

  it('unpaced-receive: unless paced, or on qemu', () => {
    check(twoReceives('', '^^^^^^^^^^ unpaced-receive: .n2 reload, force, tx, rx'));
    check(twoReceives('.n2 reload, force, tx, rx'));
    check(twoReceives(''), { target: 'qemu' });
  });

  it('secure-receive: even if paced', () => {
    check(twoReceives('.n2 reload, force, tx, rx', '^^^^^^^^^^ secure-receive'), {
      target: 'p10_secure',
    });
  });

  it('counts no receive that bne_rdr takes, and a joined pair as one', () => {
    check(
      `sequence s
          .n1 force, tx, rx
          select 1
          shift_n1 4
          shift_n2 1
          bne_rdr 2
          shift_n2 4
          deselect
      end`,
      { target: 'p10_secure' },
    );
  });

  it('counter-reuse: an inner loop, and a second loop on one counter', () => {
    check(`
      sequence nested
          .count1 3
          .count2 1
          select 1
      next:
          shift_n1 8
          bne_inc1 next
      ;   ^^^^^^^^^^^^^ counter-reuse: once, not 4 times
          bne_inc2 next
          deselect
      end
      sequence in_a_row
          .count1 3
          .count2 3
          select 1
      one: shift_n1 8
          bne_inc1 one
      two: shift_n1 8
          bne_inc2 two
          bne_inc1 two
      ;   ^^^^^^^^^^^^ counter-reuse
          deselect
      end`);
  });

  it('ecc-length: counts what a joined N1 received', () => {
    check(`
      sequence s
          .ecc check
          .n1 force, tx, rx
          select 1
          shift_n1 4
          shift_n2 9
      ;   ^^^^^^^^^^ ecc-length: receives 13 bytes
      ;   ^^^^^^^^^^ qemu-differs: drops the wrong byte
          deselect
      end`);
  });

  it('empty-shift, partial-byte and unknown-opcode', () => {
    check(`
      sequence s
          .n2 bits = 12, rx
          select 1
          shift_n1
      ;   ^^^^^^^^ empty-shift
          shift_n2
      ;   ^^^^^^^^ partial-byte: rounded up to 2 bytes
          transfer_tdr
      ;   ^^^^^^^^^^^^ unknown-opcode
          .byte 0x20
      ;   ^^^^^^^^^^ unknown-opcode: 0x20
          deselect
          .byte 0x05
      end`);
  });

  it('qemu-differs: for each of the defects that a sequence can meet', () => {
    check(`
      sequence after_a_lone_n1
          select 1
          shift_n1 4
          bne_inc1 1
          shift_n2 8
      ;   ^^^^^^^^^^ qemu-differs: loses the data
          deselect
      end
      sequence lone_n1_with_no_stall
          .n1 force
          select 1
          shift_n1 1
          shift_n2 1
          shift_n1 1
      ;   ^^^^^^^^^^ qemu-differs: does not send
          deselect
      end
      sequence lone_n1_that_waits
          select 1
          shift_n1 1
          shift_n2 1
          shift_n1 1
          deselect
      end
      sequence long_pair
          .ecc check
          select 1
          shift_n1 8
          shift_n2 9
      ;   ^^^^^^^^^^ qemu-differs: above 16 bytes
          deselect
      end`);
  });

  it('unreachable, and settings that no opcode reads', () => {
    check(`
      sequence s
          .count2 1
      ;   ^^^^^^^^^ unused: no \`bne_inc2\`
          .match 1
      ;   ^^^^^^^^ unused: no \`bne_rdr\`
          .n1 bits = 8, tx
      ;       ^^^^^^^^ unused: has an operand
      ;                 ^^ unused: \`force\` is not set
          .n2 reload
      ;       ^^^^^^ unused: no \`shift_n2\`
          select 1
          shift_n1 1
          deselect
          stop
          deselect
      ;   ^^^^^^^^ unreachable
      end`);
  });

  const READ_BLOCK = `
      sequence block(words = 1)
          .count1 words - 1
          select 1
          shift_n1 4
          shift_n2 8
          bne_inc1 2
          deselect
      end`;

  it('hold the constant arguments of each load', () => {
    check(`${READ_BLOCK}
      routine main
          load block(1)
          load block(2)
      ;        ^^^^^^^^ unpaced-receive: In \`block(2)\`
          load block(3)  ; allow unpaced-receive
          load block(300)
      ;        ^^^^^^^^^^ out-of-range: In \`block(0x12C)\`
      end`);
  });

  it('hold other arguments when the load runs, with the same codes', () => {
    check(`${READ_BLOCK}
      routine main
          repeat 3 as i
              load block(2 - i)
      ;       ^^^^^^^^^^^^^^^^^ unpaced-receive: In \`block(2)\`
      ;       ^^^^^^^^^^^^^^^^^ out-of-range: In \`block(0)\`
          end
      end`);
  });

  it('are silenced by `; allow` on the line or the block, but errors are not', () => {
    check(`
      sequence on_the_line
          select 1  ; the next sequence goes on ; allow missing-deselect, empty-shift as planned
      end
      sequence on_the_block  // ALLOW unknown-opcode bad-select
          transfer_tdr
          select 3
      ;   ^^^^^^^^ bad-select
          deselect
      end
      sequence prose
          select 1  ; we never allow missing-deselect
      ;   ^^^^^^^^ missing-deselect
      end`);
  });
});
