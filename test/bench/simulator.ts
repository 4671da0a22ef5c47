// The job on real QEMU, on `spiseq qtest`, as a program, and under the debugger.
import assert from 'node:assert/strict';
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { scratch } from '../support/cli';
import { debugToTheEnd } from './debugger';
import {
  checksum,
  IDLE_LINE,
  IMAGE,
  imageChecksum,
  program,
  qtestStream,
  WORDS,
  wordsIn,
} from './job';
import { end, medians, peakMegabytes, ROUNDS, startSpiseq, timeCommand } from './measure';
import { costOf, times, type Row } from './report';

export const QEMU = 'qemu-system-ppc64';

export const QEMU_FLAGS = [
  ...'-machine powernv10 -accel tcg -S -display none -nodefaults -qtest stdio -qtest-log /dev/null'.split(
    ' ',
  ),
  ...['-blockdev', 'node-name=d,driver=file,filename=image.bin'],
  ...['-device', '25csm04,bus=chip0.spi.2,cs=0,drive=d'],
];

/** From the start to the last answer, since QEMU never exits by itself. */
async function serve(
  start: () => ChildProcessWithoutNullStreams,
  stream: ReturnType<typeof qtestStream>,
) {
  const started = performance.now();
  const child = start();
  const chunks: Buffer[] = [];
  await new Promise((resolve, reject) => {
    let left = stream.answerBytes;
    child.once('exit', () => reject(new Error(`${child.spawnfile} ended before it had answered.`)));
    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      left -= chunk.length;
      if (left <= 0) resolve(undefined);
    });
    child.stdin.on('error', reject).write(stream.bytes);
  });
  const cost = { ms: performance.now() - started, megabytes: peakMegabytes(child) };
  await end(child);
  return { ...cost, answers: Buffer.concat(chunks).toString() };
}

/** One pass mostly measures start-up, so only the ten passes have goals. */
export async function simulatorRows(hasQemu: boolean): Promise<Row[]> {
  const onePass = await jobRows(hasQemu, 1);
  return [
    ...(await jobRows(hasQemu, 10)),
    ...onePass.map(({ what, measured }) => ({ what, measured })),
  ];
}

async function jobRows(hasQemu: boolean, passes: number): Promise<Row[]> {
  const cwd = scratch({ 'image.bin': IMAGE, 'job.spiseq': program(passes) });
  const [stream, sum] = [qtestStream(passes * WORDS), imageChecksum(passes)];
  let firstAnswers: string | undefined;
  const served = (start: () => ChildProcessWithoutNullStreams) => async () => {
    const { answers, ...cost } = await serve(start, stream);
    assert.equal(checksum(wordsIn(answers)), sum);
    assert.ok(answers === (firstAnswers ??= answers), 'The answers differ.');
    return cost;
  };
  const printsSum = <T extends { output: string }>(result: T) => {
    assert.ok(result.output.includes(`${sum}\n`), result.output);
    return result;
  };

  const { qemu, qtest, run, debug } = await medians(
    {
      ...(hasQemu && { qemu: served(() => spawn(QEMU, QEMU_FLAGS, { cwd })) }),
      qtest: served(() => startSpiseq(['qtest', '--target', 'qemu', '--image', 'image.bin'], cwd)),
      run: async () =>
        printsSum(await timeCommand(['run', 'job.spiseq', '--image', 'image.bin'], cwd)),
      debug: async () => printsSum(await debugToTheEnd(cwd, 'job.spiseq', IDLE_LINE)),
    },
    passes > 1 ? 9 : ROUNDS,
  );

  const job = passes > 1 ? `${passes} passes` : 'One pass';
  const speed = ({ ms }) => (qemu ? `: ${times(qemu.ms / ms)} QEMU's speed` : '');
  return [
    ...(qemu ? [{ what: `${job}: QEMU, ${stream.lines} accesses`, measured: costOf(qemu) }] : []),
    {
      what: `${job}: \`spiseq qtest\``,
      measured: costOf(qtest) + speed(qtest),
      goal: '10 times its speed, under half its memory',
      met: qemu && qemu.ms >= 10 * qtest.ms && qtest.megabytes < qemu.megabytes / 2,
    },
    {
      what: `${job}: \`spiseq run\``,
      measured: costOf(run) + speed(run),
      goal: '10 times its speed',
      met: qemu && qemu.ms >= 10 * run.ms,
    },
    {
      what: `${job}: the debugger`,
      measured: `${costOf(debug)}: ${times(debug.ms / run.ms)} as long as \`run\``,
      goal: 'at most twice',
      met: debug.ms <= 2 * run.ms,
    },
  ];
}
