// A controller with several masters: its lock, mapped reads, and the library `<system>`.
import assert from 'node:assert/strict';
import { check, fixed } from '../support/fixture';
import { main, run, shown } from '../support/programs';

const LIBRARIES = '.include <seeprom>\n.include <system>\n';
const program = (...lines: string[]) => LIBRARIES + main(...lines);
const findings = (text: string, options = {}) =>
  run(text, options).diagnostics.map(shown).join('\n');

const SBE_LOCKS = ['system_master(14)', 'write config, 1 << 63', 'system_master(9)'];
const MAPPING_ON = 'write clock, read(clock) | 1 << 32';

describe('the lock', () => {
  it('gets its owner from the hardware, and is released by that owner', () => {
    const take = ['write config, 0x8800000000000000', 'print read(config)'];
    const release = ['write config, 0', 'print read(config)'];
    const { output, codes } = run(program(...take, ...take, ...release));
    assert.deepEqual([output, codes], [['0xC800000000000000', '0xC800000000000000', '0x0'], []]);
  });

  it('lets another master read, and break it by naming its owner', () => {
    const lines = [
      'print read(config)',
      'print read(seq)',
      'write config, 14 << 59',
      'seeprom_id()',
    ];
    const { output, codes } = run(program(...SBE_LOCKS, ...lines));
    assert.deepEqual([output, codes], [['0xF000000000000000', '0x1134491000000000'], []]);
  });

  for (const write of ['config, 0', 'config, 1 << 63', 'config, 0x1E << 59', 'seq, 0', 'tdr, 0']) {
    for (const via of ['scom', 'fsi2pib', 'sbefifo']) {
      it(`refuses another master's \`write ${write}\` through ${via}`, () => {
        const { codes, diagnostics } = run(program(...SBE_LOCKS, `write ${write}`), { via });
        // The SBE makes a chip-op's access itself, so its own lock lets that through.
        if (via === 'sbefifo') return assert.ok(!codes.includes('locked'));
        assert.deepEqual(codes, ['locked']);
        assert.match(diagnostics[0].message, /locked by master 14 \(the SBE\).* by master 9/);
      });
    }
  }

  it('is for one engine', () => {
    assert.deepEqual(run(program(...SBE_LOCKS, 'engine 3', 'seeprom_id()')).codes, ['lock-held']);
  });

  it('is reported if it is still held at the end, at the write that left it so', () => {
    check(`
      routine main
          write config, 0x9800000000000000
          write config, 0x9000000000000000
      ;   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ lock-held: engine 2 still locked by master 9
      end`);
  });

  it('is released by the quick fix, whoever holds it and wherever the run ends', () => {
    for (const lines of [['write config, 1 << 63'], [...SBE_LOCKS, 'engine 0']]) {
      assert.deepEqual(run(fixed(program(...lines), 'lock-held')).codes, []);
    }
  });

  it('is only stored on qemu', () => {
    const text = program(...SBE_LOCKS, 'write seq, 0', 'print read(config)');
    const { output, codes } = run(text, { target: 'qemu' });
    assert.deepEqual([output, codes], [['0x8000000000000000'], []]);
  });
});

describe('a mapped read', () => {
  for (const [address, engines] of [
    [0xff800000, [0, 1]],
    [0xff880000, [3, 2]],
  ] as const) {
    for (const engine of engines) {
      it(`reads the word at offset / 8 × 9 of engine ${engine}, in both timings`, () => {
        const fetch = `expect system_fetch(${address + 0x10}) == "word two"`;
        const text = program(`engine ${engine}`, 'poke 18, ecc("word two")', MAPPING_ON, fetch);
        for (const timing of ['lockstep', 'overlap']) assert.equal(findings(text, { timing }), '');
      });
    }
  }

  it('sends the offset itself while bit 28 of `clock` is set', () => {
    const setUp = ['engine 0', 'poke 16, ecc("8 bytes.")', 'write clock, read(clock) | 9 << 32'];
    assert.equal(findings(program(...setUp, 'expect system_fetch(0xFF800010) == "8 bytes."')), '');
  });

  for (const [lines, cause] of [
    [['write clock, read(clock) ^ 1 << 32'], /no engine has mapped reads on/],
    [['engine 1', MAPPING_ON], /two engines at once/],
    [['write seq, 0x1134481000000000'], /its `seq` is not 0x1134491000000000/],
    [['write counter, 0xB00'], /its `counter` is not 0/],
    [['write clock, read(clock) | 1 << 33'], /its ECC mode is off/],
    [['putcfam 0x2CA0, 0x80000000'], /the port mux gives it to FSI/],
    [['write config, 1 << 63'], /another master holds its lock/],
    [['send 3, be(0, 3)'], /a word left in TDR or RDR/],
  ] as const) {
    it(`fails after \`${lines.join('; ')}\`, and says why`, () => {
      const setUp = ['engine 0', 'poke 0, ecc("8 bytes.")', MAPPING_ON];
      const { codes, diagnostics } = run(program(...setUp, ...lines, 'system_fetch(0xFF800000)'));
      assert.deepEqual(codes, ['mapped-read']);
      assert.match(diagnostics[0].message, cause);
    });
  }

  it('fails outside the two images, and on qemu', () => {
    assert.match(findings(program('system_fetch(0xFF900000)')), /reaches no SEEPROM.*mapped-read/);
    const text = program('engine 0', MAPPING_ON, 'system_fetch(0xFF800000)');
    assert.match(findings(text, { target: 'qemu' }), /The target `qemu` has no mapped reads/);
  });

  it('says where a bad word is', () => {
    const text = program('engine 0', MAPPING_ON, 'system_fetch(0xFF800028)');
    assert.match(findings(text), /at 0x2D on the chip \(logical 0x28\).*\[ecc-uncorrectable\]$/);
  });

  it('must work again when the run ends, which the quick fix sees to', () => {
    const borrow = ['load seeprom_tell', 'write counter, 1', 'send 4', 'engine 2'];
    const text = program('engine 0', MAPPING_ON, ...borrow);
    assert.match(findings(text), /engine 0 .* `seq` 0x1134491000000000, `counter` 0 and ECC on/);
    assert.deepEqual(run(fixed(text, 'unfinished')).codes, []);
  });

  for (const call of [
    'seeprom_id()',
    'seeprom_status()',
    'seeprom_read(9, 300)',
    'seeprom_write(0x100, "more than eight bytes")',
    'seeprom_read_ecc(0, 8)',
    'seeprom_write_ecc(12, "part")',
    'seeprom_protect(1)',
    'seeprom_set_partition(0, 0x1FFF, 1)',
    'seeprom_write_user(0, "mine")',
    'seeprom_lock_user()',
    'seeprom_command(4)',
  ]) {
    it(`still works after ${call}, with the ECC mode as it was`, () => {
      for (const clock of ['0x0344000100000000', '0x0344000500000000']) {
        const setUp = ['engine 0', 'poke 0, ecc("8 bytes.")', `write clock, ${clock}`];
        const tests = [
          `expect read(clock) == ${clock}`,
          'expect system_fetch(0xFF800000) == "8 bytes."',
        ];
        assert.equal(findings(program(...setUp, call, ...tests), { timing: 'overlap' }), '');
      }
    });
  }
});
