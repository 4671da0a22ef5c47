import assert from 'node:assert/strict';
import { hexWord } from '../../server/src/hardware/notation';
import { check } from '../support/fixture';
import { programOf } from '../support/programs';

function assembled(...lines: string[]) {
  const program = programOf(['sequence s(n = 4, m = n + 1)', ...lines, 'end'].join('\n'));
  const { configuration } = program.sequences.withDefaults(program.ownSequences[0]).assembly;
  return (
    configuration && {
      seq: hexWord(configuration.seq),
      counter: hexWord(configuration.counter),
      mm: configuration.mm && hexWord(configuration.mm),
      ecc: configuration.ecc,
    }
  );
}

describe('the assembler', () => {
  it('encodes every opcode', () => {
    const lines = [
      'select 2',
      'shift_n1',
      'shift_n2 m',
      'bne_rdr 2',
      'bne_inc1 end',
      'bne_inc2 0',
      'transfer_tdr',
      'end: deselect',
    ];
    assert.equal(assembled(...lines)?.seq, '0x12304562E7F0C010');
    assert.equal(assembled('.byte 0xA5', 'stop', 'select (1 << 3)')?.seq, '0xA500180000000000');
  });

  it('leaves what is not set at 0, and mm alone', () => {
    const zero = '0x0000000000000000';
    assert.deepEqual(assembled(), { seq: zero, counter: zero, mm: undefined, ecc: 'off' });
  });

  const COUNTERS = {
    '.n1 bits = 32': '0x2000000000000000',
    '.n2 bits = 8 * n': '0x0020000000000000',
    '.count1 n - 2': '0x0000000200000000',
    '.count2 255': '0x00000000FF000000',
    '.n1 reload, tx': '0x000000000000A000',
    '.n1 force, rx': '0x0000000000005000',
    '.n2 reload, force, tx, rx': '0x0000000000000F00',
    '.n2 tx = n > 9, rx = 1': '0x0000000000000100',
    '.counter 0x0123456789ABCDEF': '0x0123456789ABCDEF',
  };
  for (const [directive, counter] of Object.entries(COUNTERS)) {
    it(`encodes ${directive}`, () => assert.equal(assembled(directive)?.counter, counter));
  }

  it('encodes the match and the ECC mode', () => {
    assert.equal(assembled('.match 0xFF01, ignore = 0xFF00')?.mm, '0x00000000FF01FF00');
    assert.equal(assembled('.match 0')?.mm, '0x0000000000000000');
    assert.equal(assembled('.mm ~0')?.mm, '0xFFFFFFFFFFFFFFFF');
    assert.equal(assembled('.ecc discard')?.ecc, 'discard');
  });

  it('encodes what the checker objects to, but guesses at nothing', () => {
    assert.equal(assembled('select 3', 'shift_n1 15', 'bne_rdr 9')?.seq, '0x133F690000000000');
    for (const line of ['select 16', 'select nowhere', 'selcet 1', '.count1 256', '.n1 bits']) {
      assert.equal(assembled(line), undefined, line);
    }
  });

  it('reports what cannot be encoded', () => {
    check(`
      sequence s
          .count1 256
      ;           ^^^ out-of-range: at most 256 times
          .count1 1
      ;   ^^^^^^^^^ duplicate-name: set twice
          .n1 tx, tx, fast
      ;           ^^ duplicate-name
      ;               ^^^^ wrong-arguments: not an option of \`.n1\`
          .counter 0
      ;   ^^^^^^^^^^ wrong-arguments: sets the whole register
          .match 0x10000
      ;          ^^^^^^^ out-of-range
          .ecc on
      ;        ^^ wrong-arguments: Use \`off\`, \`check\` or \`discard\`
          select
      ;   ^^^^^^ wrong-arguments: \`select MASK\`
          shift_n1 16
      ;            ^^ out-of-range: at most 8
          shift_n2 "a"
      ;            ^^^ wrong-type
          deselect 1
      ;            ^ wrong-arguments: takes no operand
          .byte 256
      ;         ^^^ out-of-range
      end`);
  });

  it('has eight slots', () => {
    check(`
      sequence s
          ${'stop\n'.repeat(8)}
          stop
      ;   ^^^^ too-many-opcodes: this sequence has 9
      end`);
  });
});
