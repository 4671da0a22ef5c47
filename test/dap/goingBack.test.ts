import assert from 'node:assert/strict';
import fc from 'fast-check';
import { main } from '../support/programs';
import { atEntry, atLine, type Debugging, describeDebugging } from './debugging';

const WRITES = `.include <seeprom>\n${main(
  'let text = "first"',
  'seeprom_write(0x100, text)',
  'seeprom_write(0x200, "other")',
  'repeat 20000',
  'end',
  'print seeprom_read(0x100, 5)',
  'print "last"',
)}`;

async function everything(session: Debugging) {
  const scopes = ['Locals', 'Sequencer', 'Registers', 'Device', 'Board'];
  return {
    stack: await session.stack(),
    memory: await session.memory(0x100, 8),
    scopes: await Promise.all(scopes.map((scope) => session.variables(scope))),
  };
}

describeDebugging('going back', () => {
  it('is where it was after any steps forward and as many back', async () => {
    const session = await atLine('seeprom_write(0x100', WRITES);
    await session.walk('stepIn', 'next', 'stepIn');
    const steps = fc.array(fc.constantFrom('stepIn', 'stepIn', 'stepIn', 'next'), {
      minLength: 15,
      maxLength: 25,
    });
    const property = fc.asyncProperty(steps, async (commands) => {
      const seen = [];
      for (const command of commands) {
        seen.push(await everything(session));
        await session.go(command);
      }
      for (const before of seen.reverse()) {
        await session.go('stepBack');
        assert.deepEqual(await everything(session), before);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
  });

  it('passes over a call, and restores memory, when no step led here', async () => {
    const session = await atLine('seeprom_write(0x200', WRITES);
    assert.equal(await session.memory(0x100, 5), 'first');
    assert.deepEqual(await session.walk('stepBack'), ['seeprom_write(0x100, text)']);
    assert.equal(await session.memory(0x100, 5), '\xFF'.repeat(5));
    assert.deepEqual(session.events('memory').at(-1), {
      memoryReference: 'seeprom',
      offset: 0x100,
      count: 0x100,
    });
    assert.equal((await session.variables('Board')).time, '0 ns');
    await session.go('stepBack');
    assert.equal((await session.go('stepBack')).reason, 'entry');
  });

  it('goes back an opcode at a time, and out to the host', async () => {
    const session = await atLine('shift_n1');
    assert.deepEqual(await session.walk('stepBack', 'stepBack', 'stepBack', 'stepBack'), [
      'read_block[0]',
      'send READ, be(address, 3)',
      'load read_block(2)',
      'let data = fetch(0x100)',
    ]);
  });

  it('stops at breakpoints in reverse, the latest first, and then at the start', async () => {
    const session = await atLine('print "done"');
    await session.breakAt({ at: 'let square', condition: 'i % 2' }, 'deselect');
    const values = [];
    for (let i = 0; i < 2; i++) {
      await session.go('reverseContinue');
      values.push(await session.value('i'));
    }
    assert.deepEqual(values, ['0x3', '0x1']);
    assert.deepEqual(await session.walk('reverseContinue'), ['read_block[4]']);
    assert.equal((await session.go('reverseContinue')).reason, 'entry');
  });

  it('finds who wrote a byte, however long ago', async () => {
    const session = await atLine('print "last"', WRITES);
    const { dataId } = await session.ask('dataBreakpointInfo', { name: '0x102', asAddress: true });
    await session.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
    assert.match(
      (await session.go('reverseContinue')).description!,
      /^Just before: SEEPROM 0x000102 written by /,
    );
    assert.equal((await session.stack()).at(-1)!.line, session.lineOf('seeprom_write(0x100'));
    assert.equal(await session.memory(0x102, 1), '\xFF');
    assert.equal((await session.go('continue')).reason, 'data breakpoint');
    assert.equal(await session.memory(0x102, 1), 'r');
  });

  it('winds hit counts back too', async () => {
    const session = await atEntry();
    await session.breakAt({ at: 'let square', hitCondition: '3' }, 'print "done"');
    const seen = [];
    for (const command of ['continue', 'continue', 'reverseContinue', 'stepBack', 'continue']) {
      await session.go(command);
      seen.push(Number(await session.value('i')));
    }
    assert.deepEqual(seen, [2, 4, 2, 1, 2]);
  });

  it('prints nothing twice', async () => {
    const session = await atLine('print "done"');
    await session.walk('reverseContinue', 'continue');
    assert.equal(session.printed().length, 2);
  });

  it('keeps an edit at its moment, whichever way the run passes it', async () => {
    const session = await atLine('let square');
    await session.set(['Locals', 'i'], '7');
    await session.ask('writeMemory', { memoryReference: 'seeprom', offset: 0, data: btoa('A') });
    const seen = [];
    for (const command of ['next', 'stepBack', 'stepBack', 'next']) {
      await session.go(command);
      seen.push([(await session.variables('Locals')).i, await session.memory(0, 1)]);
    }
    assert.deepEqual(seen, [
      ['0x7', 'A'],
      ['0x7', 'A'],
      [undefined, '\xFF'],
      ['0x7', 'A'],
    ]);
  });

  it('starts a new future with an edit in the past', async () => {
    const session = await atLine(
      'print 0',
      main('let a = 1', 'let b = 2', 'print a, b', 'print 0, a, b'),
    );
    await session.set(['Locals', 'b'], '9');
    await session.go('stepBack');
    await session.set(['Locals', 'a'], '5');
    await session.go('continue');
    assert.deepEqual(session.printed(), ['0x1 0x2', '0x5 0x2', '0x0 0x5 0x2']);
  });

  it('can be paused on a long way back', async () => {
    const session = await atLine('print', main('repeat 1000000', 'end', 'print 1'));
    const [stop] = await Promise.all([session.go('reverseContinue'), session.ask('pause')]);
    assert.equal(stop.reason, 'pause');
    await session.go('continue');
    assert.deepEqual([session.exitCode, session.printed()], [0, ['0x1']]);
  });
});

describeDebugging('going back to a moment', () => {
  it('stops there, and refuses one that the run has not reached', async () => {
    const session = await atLine('print "done"');
    await assert.rejects(session.ask('spiseq/goBack', { moment: 1e6 }), /not got that far/);
    assert.equal((await session.go('spiseq/goBack', { moment: 0 })).reason, 'goto');
    const events = session.log.map(({ name }) => name).filter((name) => /^(cont|stop)/.test(name));
    assert.deepEqual(events, ['stopped', 'continued', 'stopped']);
    assert.match(await session.where(), /^poke/);
    assert.equal(await session.memory(0x100, 1), '\xFF');
  });
});
