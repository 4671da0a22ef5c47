import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { LOG_LIMITS } from '../../server/src/formats/logs';
import { scratch, spiseq } from '../support/cli';
import { main } from '../support/programs';

const TRACE = readFileSync(join(__dirname, '../formats/data/qemu-trace.log'), 'utf8');

function assertRefused({ status, stdout, stderr }: ReturnType<typeof spiseq>, message: RegExp) {
  assert.match(stderr, message);
  assert.deepEqual([status, stdout], [2, '']);
}

describe('spiseq disasm', () => {
  it('prints source that asm turns back into the values, though the checker objects', () => {
    const flags = ['--counter', '2_00000F00ull', '--mm', '0x1200000000000001', '--ecc', 'Discard'];
    const { status, stdout } = spiseq(['disasm', '1348e905', '00000000', ...flags]);
    assert.equal(status, 0);
    const assembled = spiseq(['asm', 'a.spiseq', '--json'], {
      cwd: scratch({ 'a.spiseq': stdout }),
    });
    assert.equal(assembled.status, 1);
    assert.deepEqual(assembled.json().sequences, [
      {
        name: 'disassembled',
        seq: '0x1348E90500000000',
        counter: '0x0000000200000F00',
        mm: '0x1200000000000001',
        ecc: 'discard',
      },
    ]);
  });

  it('places what is certainly wrong on its line, with --json', () => {
    const { source, diagnostics } = spiseq(['disasm', '0x1148100000000000', '--json']).json();
    assert.deepEqual(
      diagnostics.map(({ code, line }) => [code, source.split('\n')[line - 1]]),
      [['n2-before-n1', '    shift_n2 8']],
    );
  });

  it('prints findings for a terminal too', () => {
    assert.match(spiseq(['disasm', '0x1148100000000000']).stderr, /shift_n2 8/);
  });

  it('takes a leading 0x10 for a select that the driver fills in, unless told not to', () => {
    const firstOpcode = (...flags: string[]) =>
      spiseq(['disasm', '0x1034481000000000', ...flags]).stdout.split('\n')[1];
    assert.match(firstOpcode(), /^ +select 1 +; 0x10/);
    assert.match(firstOpcode('--exact'), /^ +deselect$/);
  });

  it('refuses what is not a value', () =>
    assertRefused(spiseq(['disasm', 'read']), /"read" is not/));
});

describe('spiseq decode', () => {
  it('takes a register in any case or by its offset, and a value in two halves', () => {
    const decoded = spiseq(['decode', 'STATUS', '02010010', '00000000', '--json']).json();
    assert.deepEqual(decoded, spiseq(['decode', '08', '0x0201001000000000', '--json']).json());
    assert.match(decoded.summary, /harmless/);
    assert.deepEqual(
      decoded.fields.filter(({ value }) => value !== 0).map(({ bits }) => bits),
      ['6', '8-15', '16-27'],
    );
  });

  it('tells of bits that no field has', () => {
    assert.match(spiseq(['decode', 'config', '3']).stdout, /in no known field: bit 62 and 63/);
  });

  it('lists the registers for one that there is not', () => {
    assertRefused(spiseq(['decode', 'stat', '0']), /no register "stat".*status, seq/);
  });
});

describe('spiseq import', () => {
  it('reads a path with spaces and accents, or standard input, in UTF-16', () => {
    const saved = Buffer.from(`\uFEFF${TRACE}`, 'utf16le');
    const { stdout } = spiseq(['import', 'mes logs/été.txt'], {
      cwd: scratch({ 'mes logs/été.txt': saved }),
    });
    assert.match(stdout, /load read_id/);
    assert.equal(spiseq(['import', '-', '--json'], { input: saved }).json().source, stdout);
  });

  it('names the file and the line of a damaged access', () => {
    const cwd = scratch({ 'boot.log': `${TRACE}pnv_spi_write addr 0x38` });
    assertRefused(
      spiseq(['import', 'boot.log'], { cwd }),
      /boot\.log:149: This access has no value/,
    );
  });

  it('refuses a log that is too large, without reading it', () => {
    const cwd = scratch({ 'huge.log': '' });
    truncateSync(join(cwd, 'huge.log'), LOG_LIMITS.bytes + 1);
    assertRefused(spiseq(['import', 'huge.log'], { cwd }), /the limit is 4096 MiB/);
  });

  it('refuses too many accesses, in bounded memory', () => {
    const input = 'Read 08[0001001000000000].\n'.repeat(1_000_001);
    assertRefused(
      spiseq(['import', '-'], { input, node: ['--max-old-space-size=400'] }),
      /more than 1000000 accesses/,
    );
  });
});

describe('spiseq export', () => {
  const exported = (source: string, ...flags: string[]) =>
    spiseq(['export', 'a.spiseq', ...flags], { cwd: scratch({ 'a.spiseq': source }) });

  it('prints the script and nothing else', () => {
    const { status, stdout } = exported(
      main('print 1', 'engine 0', 'write mm, 0xAB', 'delay 2 us'),
      '--format',
      'qtest',
    );
    assert.equal(
      stdout,
      'writeq 0x000603fc00600020 0x00000000000000ab\nclock_step 2000\nclock_step 0\n',
    );
    assert.equal(status, 0);
  });

  it('gives no part of a run that fails', () => {
    const { status, stdout, stderr } = exported(
      main('write mm, 1', 'wait rdr_full'),
      '--format',
      'pdbg',
    );
    assert.match(stderr, /\[deadlock\].*Nothing is exported/s);
    assert.deepEqual([status, stdout], [1, '']);
  });

  it('says what qtest cannot do', () => {
    const { stderr } = exported(`.via fsi2pib\n${main('putcfam 0x2860, 0')}`, '--format', 'qtest');
    assert.match(stderr, /leaves out 1 FSI access\./);
  });

  it('names the kind of access that it leaves out', () => {
    const source = `.occ p8\n.include <occ>\n${main('occ_set_hwmon("power2_cap_user", 0)')}`;
    const { stderr } = exported(source, '--format', 'pdbg');
    assert.match(stderr, /leaves out \d+ exchanges with the OCC\./);
    assert.doesNotMatch(stderr, /FSI/);
  });

  it('refuses a program that switches the power, or acts as another master', () => {
    const refused = (library: string, ...lines: string[]) =>
      exported(`.include <${library}>\n${main(...lines)}`, '--format', 'pdbg');
    assertRefused(refused('bmc', 'bmc_power("off")'), /switches the host's power/);
    assertRefused(refused('system', 'system_master(14)', 'write mm, 1'), /another master/);
  });

  it('needs a format', () => assertRefused(exported(main()), /--format/));
});
