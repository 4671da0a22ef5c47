import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Offset, type RegisterName } from '../../server/src/hardware/registers';
import { records } from '../conformance/records';
import { IMAGE } from '../formats/logs';
import { CLI, scratch, spiseq } from '../support/cli';

const READ_STATUS = 'readq 0x603fc00600240\n';

describe('spiseq qtest', () => {
  it('answers a stream as QEMU did', () => {
    const [recording] = records<{ steps: string[] }>('qemu-recordings.jsonl');
    const steps = recording!.steps.map((step) => step.split(' ') as [string, RegisterName, string]);
    const input = steps.map(([verb, register, value]) => {
      const address = 0x603fc00600200 + 8 * Offset[register];
      return verb === 'w' ? `writeq ${address} 0x${value}\n` : `readq ${address}\n`;
    });
    const { status, stdout } = spiseq(['qtest', '--target', 'qemu', '--image', 'chip é.bin'], {
      cwd: scratch({ 'chip é.bin': IMAGE }),
      input: input.join(''),
    });
    assert.equal(
      stdout,
      steps.map(([verb, , value]) => (verb === 'w' ? 'OK\n' : `OK 0x${value}\n`)).join(''),
    );
    assert.equal(status, 0);
  });

  // Opening Node's stream on an input makes it one that does not block.
  for (const [input, first] of [
    ['blocks', ''],
    ['does not block', 'process.stdin'],
  ])
    it(`answers each line before it has the next, on an input that ${input}`, async () => {
      const server = spawn(process.execPath, [
        '--import',
        `data:text/javascript,${first}`,
        CLI,
        'qtest',
      ]);
      const answers = createInterface(server.stdout)[Symbol.asyncIterator]();
      for (const [line, answer] of [
        ['bogus\n', /^FAIL /],
        [READ_STATUS, /^OK 0x0001001000000000$/],
      ] as const) {
        server.stdin.write(line);
        assert.match((await answers.next()).value, answer);
      }
      server.stdin.end();
      assert.deepEqual(await once(server, 'exit'), [0, null]);
    });

  it('ends quietly when its reader goes', async () => {
    const server = spawn(process.execPath, [CLI, 'qtest']);
    server.stdout.destroy();
    server.stdin.write(READ_STATUS);
    assert.deepEqual(await once(server, 'exit'), [0, null]);
  });

  it('needs little memory for a long stream and an endless line', () => {
    const input = `${READ_STATUS.repeat(500_000)}${'x'.repeat(40 << 20)}`;
    const { stdout } = spiseq(['qtest'], { input, node: ['--max-old-space-size=24'] });
    assert.ok(
      stdout === `${'OK 0x0001001000000000\n'.repeat(500_000)}FAIL A line may have 4096 bytes\n`,
    );
  });

  it('refuses an image for an engine with no SEEPROM', () => {
    const { status, stderr } = spiseq(['qtest', '--image', 'a.bin', '--engine', '4'], {
      cwd: scratch({ 'a.bin': Buffer.alloc(8) }),
      input: '',
    });
    assert.deepEqual([status, stderr], [2, 'spiseq: Engine 4 has no SEEPROM to hold an image.\n']);
  });
});
