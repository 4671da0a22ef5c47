import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Debugging, describeDebugging } from './debugging';

const sample = (name: string) => readFileSync(join(__dirname, '../formats/data', name), 'utf8');
const LOG = sample('drivers/unpaced.dmesg');

function launch(text: string, settings = {}) {
  const launch = { program: undefined, log: 'boot.log', stopOnEntry: true, ...settings };
  return new Debugging(text, { name: 'boot.log', launch }).prepare();
}

async function atEntry(text = LOG, settings = {}) {
  const session = await launch(text, settings);
  await session.go('configurationDone');
  return session;
}

const lineOf = async (session: Debugging) => (await session.stack()).at(-1)!.line;

describeDebugging('debugging a log', () => {
  it('steps over its accesses, and back', async () => {
    const session = await atEntry();
    const lines = [await lineOf(session)];
    for (const step of [...Array(5).fill('next'), 'stepBack', 'stepBack', 'reverseContinue']) {
      await session.go(step);
      lines.push(await lineOf(session));
    }
    assert.deepEqual(lines, [2, 3, 4, 6, 7, 8, 7, 6, 2]);
    const [{ name, source }] = await session.stack();
    assert.deepEqual([name, source!.path], ['read status of engine 2', session.program]);
  });

  it('stops at a line, and steps into the opcodes that it starts', async () => {
    const session = await atEntry();
    const [moved, past] = await session.breakAt('Sequence rx of 24', 'read 24 bytes at');
    assert.deepEqual([moved.verified, moved.line, past.verified], [true, 16, false]);
    await session.walk('continue', 'next', 'next');
    assert.deepEqual(await session.walk('stepIn', 'stepIn'), ['seq[0]', 'seq[1]']);
    assert.equal(await lineOf(session), 18);
  });

  it('stops at an opcode', async () => {
    const session = await atEntry();
    await session.breakOn('3');
    await session.go('continue');
    assert.equal(await session.where(), 'seq[3]');
  });

  it("learns the chip's bytes as it goes, and forgets them on the way back", async () => {
    const session = await atEntry();
    await session.breakAt(25);
    await session.go('continue');
    assert.equal(await session.memory(0x100, 2), '\xa9\x08');
    await session.go('reverseContinue');
    assert.equal(await session.memory(0x100, 2), '\xff\xff');
    await session.go('continue');
    assert.equal(await session.memory(0x100, 2), '\xa9\x08');
  });

  it('stops at an error, and can go on', async () => {
    const session = await atEntry(sample('drivers/wrong-address.qtest'));
    const stops = [];
    for (let stop; (stop = await session.go('continue'));)
      stops.push([stop.description, await lineOf(session)]);
    assert.deepEqual(stops, [
      ['Paused on access-failed', 1],
      ['Paused on access-failed', 35],
    ]);
    assert.equal(session.exitCode, 1);
  });

  it('takes the text of a log that is not saved', async () => {
    const session = await atEntry('', { logText: '\nspi12: Write 07[1131451000000000].' });
    assert.equal(await lineOf(session), 2);
  });

  it('asks for a processor, and then takes only its lines', async () => {
    const log = sample('sessions/two-processors.log');
    await assert.rejects(launch(log), /processor 0 and processor 1.*"processor": 0/);
    assert.equal(await lineOf(await atEntry(log, { processor: 1 })), 11);
  });

  it('refuses a file that is missing, or is no log', async () => {
    await assert.rejects(launch('', { log: 'none.log' }), /no such file/);
    await assert.rejects(launch('hello'), /No line is an access/);
    await assert.rejects(launch('PK\x03\x04'), /a zip file. Unpack it/);
  });
});
