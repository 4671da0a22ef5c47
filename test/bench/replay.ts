// Replaying a Linux log in which a driver reads the whole chip, again and again.
import assert from 'node:assert/strict';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { scratch } from '../support/cli';
import { IMAGE } from './job';
import { medians, timeCommand } from './measure';
import { costOf, times, type Row } from './report';

const ROUNDS = 3;
const ACCESSES_PER_WORD = 8;

function linuxLog(accesses: number) {
  const image = Buffer.from(IMAGE);
  const lines: string[] = [];
  for (let word = 0; word < accesses / ACCESSES_PER_WORD; word++) {
    const address = (8 * word) % SEEPROM_BYTES;
    const transfer = [
      'Read 08[0001001400000000]',
      'Write 01[0000000000000000]',
      'Read 03[0138000a00000000]',
      'Write 07[1134481000000000]',
      `Write 05[03${address.toString(16).padStart(6, '0')}00000000]`,
      'Read 08[0004020200000000]',
      'Read 08[8001001400000000]',
      `Read 06[${image.toString('hex', address, address + 8)}]`,
    ];
    for (const access of transfer) {
      lines.push(
        `[${(lines.length / 10_000).toFixed(6).padStart(12)}] spi_master spi12: ${access}.\n`,
      );
    }
  }
  return lines.join('');
}

export async function replayRows(): Promise<Row[]> {
  const cwd = scratch({ 'small.log': linuxLog(100_000), 'large.log': linuxLog(1_000_000) });
  const replay = (name: string) => async () => {
    const result = await timeCommand(['replay', name], cwd);
    assert.equal(result.output, '');
    return result;
  };
  const { small, large } = await medians(
    { small: replay('small.log'), large: replay('large.log') },
    ROUNDS,
  );
  return [
    {
      what: '`replay` of a Linux log with 1,000,000 accesses',
      measured: costOf(large),
      goal: 'under 5 s and 200 MB',
      met: large.ms < 5000 && !(large.megabytes >= 200),
    },
    {
      what: 'The same, against 100,000 accesses',
      measured: `${times(large.ms / small.ms)} as long`,
      goal: 'at most 12 times',
      met: large.ms <= 12 * small.ms,
    },
  ];
}
