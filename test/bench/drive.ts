// The example's C driver, which busy-polls: under `spiseq drive`, and over qtest, a line for each access.
import assert from 'node:assert/strict';
import { execFileSync, spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { inProject, onPath } from '../../scripts/lib/paths';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { compile } from '../drive/support';
import { scratch } from '../support/cli';
import { IMAGE, imageChecksum } from './job';
import { end, medians, peakMegabytes, spawnSpiseq, timeCommand } from './measure';
import { costOf, times, type Row } from './report';
import { QEMU, QEMU_FLAGS } from './simulator';

const ROUNDS = 3;
const SOURCES = path.join(__dirname, 'driver');
const EXAMPLE = inProject('examples', 'driver');

function build(cwd: string) {
  const cc = ['cc', '-g', '-O2'];
  const job = [path.join(SOURCES, 'job.c'), path.join(EXAMPLE, 'seeprom.c'), `-I${EXAMPLE}`];
  compile(cwd, [...cc, ...job, '-o', 'job']);
  compile(cwd, [...cc, ...job, `-I${path.join(SOURCES, 'qtest')}`, '-o', 'qtest-job']);
  compile(cwd, [...cc, path.join(SOURCES, 'roundTrip.c'), '-o', 'round-trip']);
}

/** The job's descriptors 3 and 4 are the server's input and output, with no process between them. */
async function overQtest(cwd: string, job: string[], serve: (stdio: StdioOptions) => ChildProcess) {
  const started = performance.now();
  const driver = spawn('./qtest-job', job, {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit', 'pipe', 'pipe'],
  });
  const channel = driver.stdio.slice(3) as Duplex[];
  const server = serve([...channel, 'ignore']);
  for (const ownEnd of channel) ownEnd.destroy();
  const [output, [status]] = await Promise.all([text(driver.stdout!), once(driver, 'exit')]);
  const cost = { ms: performance.now() - started, megabytes: peakMegabytes(server) };
  if (server.exitCode === null) await end(server);
  assert.equal(status, 0, `The driver failed over ${server.spawnfile}.`);
  return { ...cost, output };
}

export async function driveRows(hasQemu: boolean): Promise<Row[]> {
  if (!onPath('cc')) return [{ what: '`drive`', measured: 'nothing, since there is no `cc`' }];
  const cwd = scratch({ 'image.bin': IMAGE });
  build(cwd);
  const drive = (job: string[], ...flags: string[]) =>
    timeCommand(['drive', '--strict', ...flags, '--', './job', ...job], cwd);
  const readsImage = async (run: ReturnType<typeof drive>) => {
    assert.equal((await run).output, `${imageChecksum()}\n`);
    return run;
  };
  const writeSome = ['write', '8192'];
  const readAll = ['read', `${SEEPROM_BYTES}`];

  const roundTrip = execFileSync('./round-trip', { cwd, encoding: 'utf8' }).trim();
  const { some, someOverQtest, all, read, readOverQemu } = await medians(
    {
      some: () => drive(writeSome),
      someOverQtest: () =>
        overQtest(cwd, writeSome, (stdio) => spawnSpiseq(['qtest'], { cwd, stdio })),
      all: () => drive(['write', `${SEEPROM_BYTES}`]),
      read: () => readsImage(drive(readAll, '--image', 'image.bin')),
      ...(hasQemu && {
        readOverQemu: () =>
          readsImage(overQtest(cwd, readAll, (stdio) => spawn(QEMU, QEMU_FLAGS, { cwd, stdio }))),
      }),
    },
    ROUNDS,
  );

  return [
    { what: 'A round trip between two processes', measured: `${roundTrip} us` },
    {
      what: 'A C driver writes and reads back 8 KiB: over `spiseq qtest`',
      measured: costOf(someOverQtest),
    },
    {
      what: 'The same: `spiseq drive`',
      measured: `${costOf(some)}: ${times(someOverQtest.ms / some.ms)} the speed`,
      goal: '30 times the speed',
      met: someOverQtest.ms >= 30 * some.ms,
    },
    {
      what: 'It writes and reads back the whole chip: `spiseq drive`',
      measured: costOf(all),
      goal: 'under 30 s and 200 MB',
      met: all.ms < 30_000 && !(all.megabytes >= 200),
    },
    ...(readOverQemu
      ? [{ what: "It reads the whole chip: over QEMU's qtest", measured: costOf(readOverQemu) }]
      : []),
    {
      what: 'It reads the whole chip: `spiseq drive`',
      measured:
        costOf(read) + (readOverQemu ? `: ${times(readOverQemu.ms / read.ms)} QEMU's speed` : ''),
      goal: 'twice its speed',
      met: readOverQemu && readOverQemu.ms >= 2 * read.ms,
    },
  ];
}
