// The debug adapter, over its protocol.
import assert from 'node:assert/strict';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratch } from '../support/cli';
import { IMAGE } from './job';
import { end, median, peakMegabytes, ROUNDS, startSpiseq } from './measure';
import { Peer } from './peer';
import { under, type Row } from './report';

const THREAD = { threadId: 1 };

const WRITE_ALL = `.include <seeprom>
routine main
    seeprom_write(0, file("data.bin"))
    expect peek(0, seeprom_size) == file("data.bin")
    while 1
        seeprom_status()
    end
end
`;
const AFTER_THE_WRITE = 5;

/** Runs a program with one breakpoint. `watch` may listen before it starts. */
async function launch<T>(
  cwd: string,
  name: string,
  line: number,
  watch: (peer: Peer) => Promise<T>,
) {
  const peer = new Peer(startSpiseq(['dap'], cwd));
  const program = path.join(cwd, name);
  const initialized = peer.event('initialized');
  await peer.request('initialize', { adapterID: 'spiseq', pathFormat: 'path' });
  const launched = peer.request('launch', {
    program,
    image: path.join(cwd, 'image.bin'),
    stopOnEntry: false,
  });
  await initialized;
  const { breakpoints } = await peer.request('setBreakpoints', {
    source: { path: program },
    breakpoints: [{ line }],
  });
  assert.equal(breakpoints.length, 1);
  const watched = watch(peer);
  await Promise.all([peer.request('configurationDone'), launched]);
  return { peer, seen: await watched };
}

export async function debugToTheEnd(cwd: string, name: string, line: number) {
  const started = performance.now();
  let output = '';
  const { peer } = await launch(cwd, name, line, (adapter) =>
    adapter.next(({ event, body }) => {
      if (event === 'output') output += body.output;
      return event === 'terminated';
    }),
  );
  const cost = { ms: performance.now() - started, megabytes: peakMegabytes(peer.child) };
  await end(peer.child);
  return { ...cost, output };
}

async function untilStopped(peer: Peer, command: string) {
  const started = performance.now();
  await Promise.all([peer.event('stopped'), peer.request(command, THREAD)]);
  return performance.now() - started;
}

export async function debuggerRows(): Promise<Row[]> {
  // The chip starts with other data than it is given, so that every byte changes.
  const cwd = scratch({
    'image.bin': IMAGE,
    'data.bin': IMAGE.map((byte) => ~byte),
    'write.spiseq': WRITE_ALL,
  });
  const [back, pause, memory]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const { peer, seen } = await launch(cwd, 'write.spiseq', AFTER_THE_WRITE, (adapter) =>
      adapter.event('stopped'),
    );
    assert.equal(seen.body.reason, 'breakpoint');
    // The second step goes back over the whole write.
    back.push(Math.max(await untilStopped(peer, 'stepBack'), await untilStopped(peer, 'stepBack')));
    await peer.request('setBreakpoints', {
      source: { path: path.join(cwd, 'write.spiseq') },
      breakpoints: [],
    });
    await peer.request('continue', THREAD);
    await sleep(300);
    pause.push(await untilStopped(peer, 'pause'));
    memory.push(peakMegabytes(peer.child));
    await end(peer.child);
  }
  const megabytes = median(memory);
  return [
    under(100, 'Step Back after writing the whole chip', median(back)),
    under(100, 'Pause during a run', median(pause)),
    {
      what: "The adapter's memory for those",
      measured: `${megabytes.toFixed(0)} MB`,
      goal: 'under 200 MB',
      met: Number.isNaN(megabytes) ? undefined : megabytes < 200,
    },
  ];
}
