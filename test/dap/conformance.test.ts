// What clients other than VS Code rely on.
import assert from 'node:assert/strict';
import { main } from '../support/programs';
import { atEntry, atLine, describeDebugging } from './debugging';

const base64 = (text: string) => Buffer.from(text).toString('base64');

describeDebugging('the protocol', () => {
  it('counts the bytes that a short read leaves out', async () => {
    const session = await atEntry();
    const read = async (offset: number) => {
      const body = await session.ask('readMemory', {
        memoryReference: 'seeprom',
        offset,
        count: 8,
      });
      return [Buffer.from(body.data ?? '', 'base64').length, body.unreadableBytes];
    };
    assert.deepEqual(await read(0x7fff8), [8, undefined]);
    assert.deepEqual(await read(0x7fffd), [3, 5]);
    assert.deepEqual(await read(0x90000), [0, 8]);
    assert.deepEqual(await read(-3), [0, 3]);
  });

  it('takes a bare address as a memory reference', async () => {
    const session = await atEntry();
    await session.ask('writeMemory', { memoryReference: '0x100', offset: 2, data: base64('ab') });
    await session.ask('writeMemory', { memoryReference: '260', data: base64('c') });
    assert.equal(await session.memory(0x102, 3), 'abc');
    assert.equal(await session.memory(1, 2, '0x102'), 'bc');
    await assert.rejects(
      session.ask('writeMemory', { memoryReference: '0x80000', data: base64('x') }),
      /addresses 0 to 0x7FFFF/,
    );
  });

  it('writes to a bare address in the memory that it was read from', async () => {
    const session = await atEntry();
    const args = { memoryReference: 'seeprom:1', offset: 16, count: 1 };
    const { address } = await session.ask('readMemory', args);
    await session.ask('writeMemory', { memoryReference: address, data: base64('x') });
    assert.equal(await session.memory(16, 1, 'seeprom:1'), 'x');
    assert.equal(await session.memory(16, 1), '\xFF');
  });

  it('ends a long list of variables in a row that holds the rest', async () => {
    const session = await atLine('print', main('let big = peek(0, 25000)', 'print 1'));
    const names: string[] = [];
    const rests: string[] = [];
    for (let variablesReference = await session.reference('Locals', 'big'); variablesReference;) {
      const { variables } = await session.ask('variables', { variablesReference });
      ({ variablesReference } = variables.at(-1));
      if (variablesReference) rests.push(variables.pop().value);
      names.push(...variables.map(({ name }) => name));
    }
    assert.deepEqual(rests, ['15000 more', '5000 more']);
    assert.deepEqual(
      names,
      Array.from({ length: 25_000 }, (_, index) => `[${index}]`),
    );
  });
});
