import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../../scripts/lib/paths';
import { DRIVER_FINDINGS } from '../../server/src/protocol/debugging';
import { Debugging, describeDebugging } from '../dap/debugging';
import { becomes } from '../support/becomes';
import { blocksOf, read } from '../support/pages';
import { isRunning, lineMarked, needs, scenarioFolder } from './support';

function debug(args: string[], more: object = {}, board = '') {
  const launch = {
    program: undefined,
    command: './scenarios',
    args,
    cwd: scenarioFolder(),
    ...more,
  };
  return new Debugging(board, { launch }).prepare();
}

const source = () => ({ path: path.join(scenarioFolder(), 'scenarios.c') });

async function breakAt(session: Debugging, ...marks: string[]) {
  const breakpoints = marks.map((mark) => ({ line: lineMarked(mark) }));
  await session.ask('setBreakpoints', { source: source(), breakpoints });
}

const namesIn = async (session: Debugging) => (await session.stack()).map(({ name }) => name);

describe("the manual's launch configuration and task", () => {
  it("are the example's, which a test in the editor runs", () => {
    const settings = (name: string) =>
      JSON.parse(fs.readFileSync(inProject('examples', 'driver', '.vscode', name), 'utf8'));
    const blocks = blocksOf(read('docs/drivers.md')).filter(({ language }) => language === 'json');
    assert.deepEqual(
      blocks.map(({ text }) => JSON.parse(text)),
      [settings('launch.json').configurations[0], settings('tasks.json').tasks[1]],
    );
  });
});

describeDebugging('debugging a C driver', () => {
  before(function () {
    needs(this, 'gcc', 'addr2line', 'ps');
  });

  it('stops on entry at its first call', async () => {
    const session = await debug(['right'], { stopOnEntry: true });
    assert.equal((await session.go('configurationDone')).reason, 'entry');
    const [top] = await session.stack();
    assert.deepEqual([top.source?.path, top.line], [source().path, lineMarked('get')]);
    assert.deepEqual(await namesIn(session), ['get', 'begin', 'right', 'main']);
    assert.equal(await session.go('continue'), undefined);
    assert.deepEqual([session.printed()[0], session.exitCode], ['0123456789ABCDEF', 0]);
  });

  it('stops at an opcode index, with the C lines under it', async () => {
    const session = await debug(['first_word']);
    assert.ok((await session.breakOn('seq[2]'))[0].verified);
    await session.go('configurationDone');
    const stack = await session.stack();
    assert.deepEqual(await namesIn(session), [
      'seq[2]',
      'put',
      'ask',
      'read_word',
      'first_word',
      'main',
    ]);
    assert.equal(stack[2].line, lineMarked('ask'));
    assert.deepEqual(await session.walk('continue'), [undefined]);
  });

  it('stops at the first access of each call of a C function', async () => {
    const session = await debug(['first_word']);
    assert.ok((await session.breakOn('await'))[0].verified);
    const callers: number[] = [];
    for (
      let stop = await session.go('configurationDone');
      stop;
      stop = await session.go('continue')
    ) {
      const [, awaiting, caller] = await session.stack();
      assert.equal(awaiting.name, 'await');
      callers.push(caller.line);
    }
    assert.deepEqual(callers, [lineMarked('ask') + 1, lineMarked('ask') + 3]);
  });

  it('stops where a SEEPROM byte is written, and steps back to before that', async () => {
    const session = await debug(['right']);
    const { dataId } = await session.ask('dataBreakpointInfo', {
      name: '0x100',
      asAddress: true,
      bytes: 1,
    });
    await session.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
    assert.equal((await session.go('configurationDone')).reason, 'data breakpoint');
    assert.ok((await namesIn(session)).includes('write_word'));
    assert.equal(await session.memory(0x100, 2), '\x01\x23');
    await session.go('stepBack');
    assert.equal(await session.memory(0x100, 2), '\xFF\xFF');

    await session.ask('setDataBreakpoints', { breakpoints: [] });
    await session.go('reverseContinue');
    await assert.rejects(session.set(['Registers', 'mm'], '1'), /already gone past/);
    await session.go('continue');
    assert.deepEqual([session.printed(), session.exitCode], [['0123456789ABCDEF', 'polls 3'], 0]);
  });

  it('stops at a line that calls a helper, and shows the driver an edit made there', async () => {
    const session = await debug(['first_word']);
    await breakAt(session, 'read_word');
    assert.equal((await session.go('configurationDone')).reason, 'breakpoint');
    assert.deepEqual((await namesIn(session)).slice(0, 3), ['put', 'ask', 'read_word']);
    await session.ask('writeMemory', { memoryReference: 'seeprom', data: btoa('ABCDEFGH') });
    assert.equal(await session.go('continue'), undefined);
    assert.deepEqual(session.printed(), ['4142434445464748']);
  });

  it('tells the editor of each finding, stops on an error, and lets the driver go on', async () => {
    const session = await debug(['corrupt_word']);
    assert.equal((await session.go('configurationDone')).reason, 'exception');
    const [{ code, file, line }] = session.events(DRIVER_FINDINGS).at(-1).diagnostics;
    assert.deepEqual([code, file, line], ['ecc-uncorrectable', source().path, lineMarked('put')]);
    assert.equal(await session.go('continue'), undefined);
    assert.deepEqual([session.printed(), session.exitCode], [['0300000000000000'], 1]);
  });

  it('takes a board and an environment, and says how the driver ended', async () => {
    const session = new Debugging('routine main\n    poke 0, "ABCDEFGH"\nend\n');
    await session.ask('initialize', { adapterID: 'spiseq' });
    await session.ask('launch', {
      command: 'sh',
      args: ['-c', '"$DRIVER" first_word; printf oops >&2; exit 4'],
      env: { DRIVER: path.join(scenarioFolder(), 'scenarios') },
      board: session.program,
    });
    await session.go('configurationDone');
    assert.deepEqual(session.printed(), ['4142434445464748']);
    assert.deepEqual(session.printed('stderr'), ['oops', 'The driver failed, with exit status 4.']);
    assert.equal(session.exitCode, 1);
  });

  it('pauses a driver that sleeps, and leaves no process at a restart or at the end', async () => {
    const session = await debug(['sleep_forever']);
    const pids = () =>
      session
        .printed()
        .flatMap((line) => /^asleep (\d+)/.exec(line)?.[1] ?? [])
        .map(Number);
    await session.ask('configurationDone');
    await becomes(() => pids().length, 1);
    assert.equal((await session.go('pause')).reason, 'pause');
    await session.ask('restart');
    await becomes(() => pids().map(isRunning), [false, true]);
    await session.ask('disconnect');
    await becomes(() => pids().map(isRunning), [false, false]);
  });

  it('refuses a launch that cannot work', async () => {
    await assert.rejects(
      debug([], { command: './missing' }),
      /Cannot start .\/missing.*Build it first/,
    );
    await assert.rejects(debug([], { args: [1] }), /"args\[0\]" must be a string/);
    await assert.rejects(debug([], { env: 'A=1' }), /"env" must be like/);
  });
});
