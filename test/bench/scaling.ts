// Ten times the work must take at most twelve times the time.
import assert from 'node:assert/strict';
import { scratch } from '../support/cli';
import { longProgram } from './editing';
import { IMAGE, imageChecksum, program, qtestStream } from './job';
import { medians, timeCommand, type Cost } from './measure';
import { costOf, times, type Row } from './report';

const ROUNDS = 5;

export async function scalingRows(): Promise<Row[]> {
  const cwd = scratch({
    'image.bin': IMAGE,
    'file1.spiseq': longProgram(2000),
    'file10.spiseq': longProgram(20_000),
    'log1.txt': qtestStream(6000).bytes,
    'log10.txt': qtestStream(60_000).bytes,
    'run1.spiseq': program(1),
    'run10.spiseq': program(10),
  });
  const pair = (job: (size: number) => Promise<Cost>) =>
    medians({ small: () => job(1), large: () => job(10) }, ROUNDS);

  const file = await pair((size) => timeCommand(['check', `file${size}.spiseq`], cwd));
  const log = await pair((size) => timeCommand(['import', `log${size}.txt`], cwd));
  const run = await pair(async (size) => {
    const result = await timeCommand(['run', `run${size}.spiseq`, '--image', 'image.bin'], cwd);
    assert.equal(result.output, `${imageChecksum(size)}\n`);
    return result;
  });

  const row = (what: string, { small, large }: typeof run): Row => ({
    what,
    measured: `${costOf(small)}, then ${costOf(large)}: ${times(large.ms / small.ms)} as long`,
    goal: 'at most 12 times',
    met: large.ms <= 12 * small.ms,
  });
  const growth = run.large.megabytes / run.small.megabytes - 1;
  return [
    row('`check` of 2,000 lines, then 20,000', file),
    row('`import` of 24,002 accesses, then 240,002', log),
    row('`run` of the job, then of ten', run),
    {
      what: 'The memory of that longer run',
      measured: `${(100 * (1 + growth)).toFixed(0)}% of the shorter one's`,
      goal: 'no more, within 5%',
      met: Number.isNaN(growth) ? undefined : growth <= 0.05,
    },
  ];
}
