import assert from 'node:assert/strict';
import { once } from 'node:events';
import { main } from '../support/programs';
import { atEntry, atLine, Debugging, describeDebugging, READ_BLOCK } from './debugging';

const times = (count: number, command: string) => new Array<string>(count).fill(command);

describeDebugging('stepping', () => {
  it('steps over calls and opcodes', async () => {
    const session = await atEntry();
    assert.deepEqual(await session.walk(...times(5, 'next')), [
      'let data = fetch(0x100)',
      'print data',
      'repeat 5 as i',
      'let square = i * i',
      'repeat 5 as i',
    ]);
  });

  it('steps into a routine and its opcodes, and resumes a stalled one', async () => {
    const session = await atLine('let data');
    assert.deepEqual(await session.walk(...times(14, 'stepIn')), [
      'load read_block(2)',
      'send READ, be(address, 3)',
      'read_block[0]',
      'read_block[1]',
      'read_block[2]',
      'pace',
      'read_block[2]',
      'read_block[3]',
      'read_block[2]',
      'return recv(16)',
      'read_block[2]',
      'read_block[3]',
      'read_block[4]',
      'read_block[5]',
    ]);
  });

  it("stands the sequencer's frame on the statement that set it running", async () => {
    const session = await atLine('shift_n1 4');
    const frames = (await session.stack()).map(({ name, line, column }) => [name, line, column]);
    assert.deepEqual(frames, [
      ['read_block[1]', session.lineOf('shift_n1 4'), 1],
      ['fetch', session.lineOf('send READ'), 5],
      ['main', session.lineOf('let data'), 5],
    ]);
    const { stackFrames, totalFrames } = await session.ask('stackTrace', {
      startFrame: 1,
      levels: 1,
    });
    assert.deepEqual([stackFrames.length, stackFrames[0].name, totalFrames], [1, 'fetch', 3]);
  });

  it('steps out of the sequencer, of a routine, and of the program', async () => {
    const session = await atLine('select 1');
    assert.deepEqual(await session.walk('next', 'stepOut', 'stepOut', 'stepOut'), [
      'read_block[1]',
      'pace',
      'print data',
      undefined,
    ]);
    assert.equal(session.exitCode, 0);
  });

  for (const command of ['stepOut', 'next']) {
    it(`does not land in the statement's next call after ${command}`, async () => {
      const routines = 'routine one\nreturn 1\nend\nroutine two\nreturn 2\nend\n';
      const outer = 'routine outer\nreturn one() + 1\nend\n';
      const session = await atLine(
        'return 1',
        routines + outer + main('print outer(), two(), one()', 'pace'),
      );
      assert.deepEqual(await session.walk(command), ['pace']);
    });
  }

  it('takes one opcode a step while one `send` feeds several', async () => {
    const sequence = 'sequence two\nselect 1\nshift_n1 8\nshift_n1 8\ndeselect\nend\n';
    const text = `.device stub\n${sequence}${main('load two', 'send "sixteen bytes..."')}`;
    const session = await atLine('select 1', text);
    assert.deepEqual(await session.walk(...times(3, 'next')), ['two[1]', 'two[2]', 'two[3]']);
  });

  it('enters the opcodes when it steps by instruction', async () => {
    const session = await atLine('send READ');
    await session.go('next', { granularity: 'instruction' });
    assert.equal(await session.where(), 'read_block[0]');
  });

  it('answers before it reports the stop, and sends no `continued`', async () => {
    const session = await atEntry();
    await session.walk('next', 'stepBack');
    const names = session.log
      .map(({ name }) => name)
      .filter((name) => !/panel|memory|stack/.test(name));
    assert.deepEqual(names.slice(-4), ['next response', 'stopped', 'stepBack response', 'stopped']);
    assert.deepEqual(session.events('continued'), []);
  });

  describe('an endless loop', () => {
    const ENDLESS = `routine spin\nprint 1\nwhile 1\nend\nend\n${main('spin()')}`;
    const launch = { maxSteps: Number.MAX_SAFE_INTEGER };

    it('answers `threads` and pauses, though it has never stopped', async () => {
      const session = await new Debugging(ENDLESS, { launch }).prepare();
      await Promise.all([once(session, 'output'), session.ask('configurationDone')]);
      assert.equal((await session.ask('threads')).threads.length, 1);
      await assert.rejects(session.ask('next'), /running\. Pause it first/);
      assert.equal((await session.go('pause')).reason, 'pause');
      assert.equal(await session.where(), 'while 1');
    });

    it('pauses and disconnects in a step over a call that never returns', async () => {
      const session = await atEntry(ENDLESS, { launch, spawned: true });
      await Promise.all([once(session, 'output'), session.ask('next')]);
      assert.equal((await session.go('pause')).reason, 'pause');
      await session.ask('stepOut');
      await session.ask('disconnect');
      assert.equal(await session.adapter.status, 0);
    });

    it('ends when the client goes away', async () => {
      const session = await new Debugging(ENDLESS, { launch, spawned: true }).prepare();
      await session.ask('configurationDone');
      session.adapter.stdin.end();
      assert.equal(await session.adapter.status, 0);
    });
  });

  describe('a fault', () => {
    it('stops at a failed `expect`, and ends with 1 when continued', async () => {
      const session = await new Debugging(main('let x = 1', 'expect x == 2', 'print x')).prepare();
      assert.equal((await session.go('configurationDone')).reason, 'exception');
      assert.equal(await session.where(), 'expect x == 2');
      assert.equal((await session.ask('exceptionInfo')).exceptionId, 'expect-failed');
      assert.equal(await session.value('x + 1'), '0x2');
      assert.equal(await session.go('continue'), undefined);
      assert.deepEqual([session.exitCode, session.printed()], [1, []]);
      assert.match(session.printed('stderr')[0], /^main\.spiseq:3:1: error: .*\[expect-failed\]$/);
    });

    it('ends with 1 when it is stopped at the failure', async () => {
      const session = await atEntry(main('expect 0'));
      await session.go('continue');
      await session.go('terminate');
      assert.equal(session.exitCode, 1);
    });

    it('can be stepped back from, and mended', async () => {
      const session = await new Debugging(main('let x = 1', 'expect x == 2', 'print x')).prepare();
      await session.go('configurationDone');
      await assert.rejects(session.set(['Locals', 'x'], '2'), /Step Back first/);
      assert.deepEqual(await session.walk('stepBack'), ['expect x == 2']);
      await session.set(['Locals', 'x'], '2');
      await session.go('continue');
      assert.deepEqual([session.exitCode, session.printed()], [0, ['0x2']]);
    });

    it('stops at a deadlock, and says what each side waits for', async () => {
      const session = await new Debugging(READ_BLOCK.replace('    pace\n', '')).prepare();
      await session.go('configurationDone');
      assert.equal(await session.where(), 'return recv(16)');
      const { description, details } = await session.ask('exceptionInfo');
      assert.match(description, /^Deadlock: .* at read_block\[2\]/);
      assert.match(details.stackTrace, /Called from here: main\.spiseq:23/);
      assert.match((await session.variables('Sequencer')).state, /^stalled: waits for the dummy/);
    });

    it('stops on the opcode that halts the sequencer', async () => {
      const session = await new Debugging(
        main('write seq, 0x3100000000000000', 'send 1'),
      ).prepare();
      await session.go('configurationDone');
      assert.deepEqual(
        (await session.stack()).map(({ name }) => name),
        ['seq[0]', 'main'],
      );
    });

    it('does not stop with the filter off, or without debugging', async () => {
      for (const noDebug of [false, true]) {
        const launch = { noDebug, stopOnEntry: noDebug };
        const session = await new Debugging(main('print 1', 'expect 0'), { launch }).prepare();
        if (noDebug) await session.breakAt('print 1');
        else await session.ask('setExceptionBreakpoints', { filters: [] });
        assert.equal(await session.go('configurationDone'), undefined);
        assert.deepEqual([session.exitCode, session.printed()], [1, ['0x1']]);
      }
    });

    it('stops just before a warning, in either direction, and prints it once', async () => {
      const sequence = 'sequence tell\nselect 1\nshift_n1 5\ndeselect\nend\n';
      const text = sequence + main('load tell', 'send 2, 0, 0, 0, 7', 'print 1');
      const session = await new Debugging(text).prepare();
      await session.ask('setExceptionBreakpoints', { filters: ['error', 'warning'] });
      await session.breakAt('print 1');
      assert.equal((await session.go('configurationDone')).reason, 'exception');
      assert.equal((await session.ask('exceptionInfo')).exceptionId, 'write-not-enabled');
      assert.equal(await session.where(), 'tell[2]');
      const places = await session.walk('continue', 'reverseContinue', 'continue');
      assert.deepEqual(places, ['print 1', 'tell[2]', 'print 1']);
      assert.equal(session.printed('console').length, 1);
    });
  });
});
