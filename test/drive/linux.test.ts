import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inCache, writeAtomically } from '../../scripts/lib/paths';
import { scratch } from '../support/cli';
import { blocksOf, read } from '../support/pages';
import { skipWithout } from '../support/skip';
import { compile, dataText, drive, needs, shellEnvironment } from './support';

const LINUX = 'linux-source-6.12';
const ARCHIVE = `/usr/src/${LINUX}.tar.xz`;

/** They are under the GPL, so they are unpacked into the cache and never into the project. */
function linuxDrivers() {
  const members = ['drivers/spi/spi-fsi.c', 'drivers/misc/eeprom/at25.c'];
  const cached = (member: string) =>
    inCache(`${LINUX}-${fs.statSync(ARCHIVE).size}`, path.basename(member));
  if (!members.every((member) => fs.existsSync(cached(member)))) {
    const cwd = scratch();
    const names = members.map((member) => `${LINUX}/${member}`);
    const tar = spawnSync('tar', ['-xJf', ARCHIVE, '--occurrence=1', ...names], { cwd });
    assert.equal(tar.status, 0, String(tar.stderr));
    for (const member of members) {
      writeAtomically(cached(member), fs.readFileSync(path.join(cwd, LINUX, member)));
    }
  }
  const [fsi, at25] = members.map((member) => fs.readFileSync(cached(member), 'utf8'));
  return { 'spi-fsi.c': fsi, 'at25.c': at25 };
}

describe("Linux's own spi-fsi.c and at25.c", function () {
  this.timeout(240_000);
  let drivers: ReturnType<typeof linuxDrivers>;

  before(function () {
    needs(this, 'gcc', 'addr2line');
    if (!fs.existsSync(ARCHIVE)) skipWithout(this, `Debian's ${LINUX}`);
    drivers = linuxDrivers();
  });

  function run(files: typeof drivers, rounds: number) {
    const cwd = scratch({ ...files, 'test.c': dataText('linux_test.c') });
    const flags = ['-g', '-O1', '-Wall', '-Werror', ...Object.keys(files), 'test.c', '-o', 'test'];
    compile(cwd, ['gcc', ...flags], 'linux');
    return drive(['./test', String(rounds)], ['--strict'], cwd);
  }

  function without(file: keyof typeof drivers, wait: RegExp, stub: string) {
    assert.ok(wait.test(drivers[file]), `${file} no longer has ${wait}`);
    return { ...drivers, [file]: drivers[file].replace(wait, stub) };
  }

  it('give the right data and no finding, unchanged', () => {
    const { status, output, diagnostics, fsiClocks } = run(drivers, 150);
    assert.deepEqual([diagnostics, output, status], [[], ['150 rounds gave the right data'], 0]);
    assert.ok(fsiClocks > 0);
  });

  it("run the manual's example", () => {
    const blocks = blocksOf(read('docs/drivers.md')).filter(({ words }) => words[0] === 'linux');
    const [source, commands] = blocks.map(({ text }) => text);
    const cwd = scratch({ ...drivers, 'test.c': source });
    const { status, stderr } = spawnSync('sh', ['-ec', commands], { cwd, env: shellEnvironment() });
    assert.match(String(stderr), /^Finished after/);
    assert.equal(status, 0);
  });

  it('give device-busy without the wait for the write cycle', () => {
    const { status, diagnostics } = run(
      without('at25.c', /spi_w8r8\(at25->spi, AT25_RDSR\)/, '0'),
      10,
    );
    const { file, related } = diagnostics.find(({ code }) => code === 'device-busy');
    assert.deepEqual([status, file], [1, 'spi-fsi.c']);
    assert.ok(related.some((note) => note.file === 'at25.c'));
  });

  it('give race without the wait for TDR', () => {
    const wait = /do \{[^{}]*\} while \(status & SPI_FSI_STATUS_TDR_FULL\);/;
    const { status, diagnostics } = run(without('spi-fsi.c', wait, ''), 10);
    assert.deepEqual([status, diagnostics[0].code, diagnostics[0].file], [1, 'race', 'spi-fsi.c']);
  });
});
