import assert from 'node:assert/strict';
import { main } from '../support/programs';
import { atEntry, atLine, describeDebugging } from './debugging';

describeDebugging('variables', () => {
  it('shows locals, with the bytes of a string in parts', async () => {
    const session = await atLine('print "done"');
    assert.deepEqual(await session.variables('Locals'), {
      data: '53 69 78 74 65 65 6E 20 62 79 74 65 73 2E 2E 2E "Sixteen bytes..."',
      i: '0x4',
      square: '0x10 (16)',
    });
    const variablesReference = await session.reference('Locals', 'data');
    const { variables } = await session.ask('variables', {
      variablesReference,
      start: 15,
      count: 9,
    });
    assert.deepEqual(
      [variables.length, variables[0].name, variables[0].value],
      [1, '[15]', '0x2E'],
    );
  });

  it('shows the sequencer, its registers and its device', async () => {
    const session = await atLine('pace');
    assert.deepEqual(await session.variables('Sequencer'), {
      state: 'stalled: waits for the dummy TDR write that N2 reload asks for',
      index: '2',
      slots: 'read_block (0x113448E210000000)',
      'loop 1': '0 (ends at 1)',
      'loop 2': '0 (ends at 0)',
    });
    assert.equal((await session.variables('Sequencer', 'slots'))['[3]'], '0xE2 (bne_inc1 2)');
    assert.equal(Object.keys(await session.variables('Registers')).length, 9);
    assert.equal(
      (await session.variables('Registers', 'status'))['shifter state'],
      '0x020 (shift N2)',
    );
    const { command, address, selected } = await session.variables('Device');
    assert.deepEqual(
      [command, address, selected],
      ['READ (read the array)', '0x000100', 'yes, on select 1'],
    );
    assert.equal((await session.variables('Board', 'engine 4', 'Device')).kind, 'TPM');
  });

  it('sets locals, and takes back what it has shown', async () => {
    const session = await atLine('print "done"');
    assert.equal(await session.set(['Locals', 'i'], 'square + READ'), '0x13 (19)');
    assert.equal(await session.set(['Locals', 'i'], '0x14 (19)'), '0x14 (20)');
    assert.equal(await session.set(['Locals', 'data'], '4F 4B "Sixteen"'), '4F 4B "OK"');
    assert.equal(await session.set(['Locals', 'data', '[1]'], '0x48'), '0x48');
    assert.equal(await session.value('data'), '4F 48 "OH"');
    await assert.rejects(session.set(['Locals', 'data', '[1]'], '256'), /0 to 255/);
    await assert.rejects(session.set(['Board', 'time'], '1'), /cannot be set/);
    assert.deepEqual(
      session.events('invalidated').flatMap(({ areas }) => areas),
      new Array(4).fill('variables'),
    );
  });

  it('sets registers, fields and slots, by number or by name', async () => {
    const session = await atLine('shift_n1');
    assert.equal(
      await session.set(['Registers', 'tdr'], '0x0300010800000000'),
      '0x0300010800000000',
    );
    assert.equal(await session.set(['Registers', 'clock', 'ECC mode'], 'discard'), '2 (discard)');
    await assert.rejects(session.set(['Registers', 'clock', 'ECC mode'], '4'), /0 to 3/);
    await session.set(['Registers', 'clock', 'ECC mode'], 'off');
    await session.go('continue');
    assert.match(session.printed()[0], /^62 79 74 65 73 2E 2E 2E FF/);

    const other = await atLine('shift_n1');
    assert.equal(await other.set(['Sequencer', 'slots', '[2]'], 'shift_n2 1'), '0x41 (shift_n2 1)');
    assert.equal(await other.where(), 'seq[1]');
  });

  it("sets the device's latches and its busy time", async () => {
    const session = await atLine('print', `.include <seeprom>\n${main('print seeprom_status()')}`);
    await session.set(['Device', 'status', 'BP'], '2');
    assert.equal(await session.set(['Device', 'busy time left'], '1.5 ms'), '1.5 ms');
    assert.equal((await session.variables('Device')).status, '0x0901 (busy, BP = 2)');
    await session.go('continue');
    assert.deepEqual(session.printed(), ['0x901']);
  });

  it('moves the sequencer to another index, and steps on and back from there', async () => {
    const session = await atLine('shift_n1');
    await assert.rejects(session.set(['Sequencer', 'index'], '8'), /must be 0 to 7, not 8/);
    await assert.rejects(session.set(['Registers', 'status', 'index'], '8'), /must be 0 to 7/);
    await assert.rejects(session.set(['Registers', 'status'], '8 << 32'), /must be 0 to 7/);
    await session.set(['Sequencer', 'index'], '4');
    assert.equal(await session.where(), 'read_block[4]');
    assert.deepEqual(session.events('invalidated')[0].areas, ['all']);
    const places = await session.walk('next', 'stepBack', 'stepBack');
    assert.deepEqual(places, ['read_block[5]', 'read_block[4]', 'read_block[0]']);
    await assert.rejects((await atEntry()).set(['Sequencer', 'index'], '1'), /is idle/);
  });

  it('says that a changed slot has taken the place of the sequence', async () => {
    const session = await atLine('bne_inc1');
    await session.set(['Sequencer', 'slots', '[7]'], 'deselect');
    assert.equal(await session.where(), 'seq[3]');
    assert.match(session.printed('console')[0], /no longer holds `read_block`/);
  });

  it('shows an opcode that its arguments have made different from the hint', async () => {
    const sequence = 'sequence s(n = 8)\nselect 1\nshift_n1 n\ndeselect\nend\n';
    const session = await atLine('select 1', sequence + main('load s(1)', 'send 6'));
    const { values } = await session.ask('spiseq/inlineValues');
    assert.deepEqual(
      values.filter(({ text }) => text.startsWith('now')),
      [{ line: 2, text: 'now 0x31 shift_n1 1' }],
    );
  });

  it('forgets references when the run moves', async () => {
    const session = await atEntry();
    const variablesReference = await session.reference('Registers');
    await session.go('next');
    await session.reference('Registers');
    await assert.rejects(session.ask('variables', { variablesReference }), /earlier stop/);
  });

  it('gives inline values up to the current line, and for the next opcode', async () => {
    const session = await atLine('shift_n1');
    const inline = async (frameId: number) =>
      (await session.ask('spiseq/inlineValues', { frameId })).values;
    const on = (line: string, text: string) => ({ line: session.lineOf(line) - 1, text });
    const [sequencer, fetch] = await session.stack();
    assert.deepEqual(await inline(sequencer.id), [
      on('sequence read_block', 'words = 0x2'),
      on('.count1', 'words = 0x2'),
      on('shift_n1', 'tdr = 0x0300010000000000'),
      on('bne_inc1', 'pass 1 of 2'),
    ]);
    const address = 'address = 0x100 (256)';
    assert.deepEqual(await inline(fetch.id), [
      on('routine fetch', address),
      on('send READ', address),
    ]);
  });
});

describeDebugging('evaluating', () => {
  it('changes nothing by looking', async () => {
    const session = await atLine('return recv');
    const state = () =>
      Promise.all(['Registers', 'Board', 'Sequencer'].map((name) => session.variables(name)));
    const before = await state();
    for (const context of ['watch', 'hover', 'repl']) {
      assert.equal(await session.value('read(rdr)', context), '0x5369787465656E20');
      assert.match(await session.value('recv(16)', context), /"Sixteen bytes\.\.\."$/);
    }
    assert.deepEqual(await state(), before);
    await session.go('continue');
    assert.equal(session.exitCode, 0);
  });

  it('shows the registers as they are at an opcode, and an empty RDR too', async () => {
    const session = await atLine('shift_n1');
    assert.equal(
      await session.value('(read(status) >> 32 & 15) + (read(status) >> 32 & 15)'),
      '0x2',
    );
    assert.equal(await session.value('read(rdr) + 0'), '0x0');
    await assert.rejects(session.value('recv(8)'), /Step out first/);
    assert.deepEqual(await session.walk('next'), ['read_block[2]']);
  });

  it("uses each frame's own names, and calls routines", async () => {
    const session = await atLine('pace');
    const [, outer] = await session.stack();
    assert.equal(await session.value('address + READ'), '0x103');
    await assert.rejects(session.value('address', 'watch', outer.id), /Nothing is named `address`/);
    await assert.rejects(session.value('data', 'watch', outer.id), /has no value yet/);
    await session.go('stepOut');
    assert.equal(await session.value('slice(fetch(0x108), 0, 2)', 'clipboard'), 'x"62 79"');
  });

  it('explains what is wrong, and gives up on what never ends', async () => {
    const session = await atEntry(`routine spin\nwhile 1\nend\nreturn 1\nend\n${main('print 1')}`);
    await assert.rejects(session.value('1 +'), /Expected a value/);
    await assert.rejects(session.value('"a" + 1'), /must be an integer/);
    await assert.rejects(session.value('spin()'), /more than 200000 steps/);
    await assert.rejects(session.value('print 1\nend\nroutine x', 'repl'), /host statements only/);
    await assert.rejects(session.value('x = 1', 'repl'), /Define it first/);
    await assert.rejects(session.value('if 1', 'repl'), /This block has no `end`/);
  });

  it('shows long text as text', async () => {
    const session = await atEntry(`.include <bmc>\n${main('print 1')}`);
    assert.equal(
      await session.value('bmc_get("state/host0", "CurrentHostState")'),
      '"xyz.openbmc_project.State.Host.HostState.Running"',
    );
  });

  it('runs statements in the console, and goes back and forward over them', async () => {
    const session = await atLine('print data');
    const type = (text: string) => session.value(text, 'repl');
    await type('poke 0, "AB"');
    await type('let kept = fetch(0)');
    await type('let data = slice(kept, 0, 2)');
    await type('repeat 2 as n\nprint n\nend');
    assert.match(await type('fetch(1)'), /^42 FF/);
    await session.walk('stepBack');
    assert.equal(await session.memory(0, 2), '\xFF\xFF');
    await session.walk('continue');
    assert.deepEqual(session.printed(), ['0x0', '0x1', '41 42', 'done']);
  });

  it('runs a statement in the middle of another, and leaves that one whole', async () => {
    const session = await atLine('deselect');
    await session.value('engine 1\nprint fetch(0)[0]\nengine 2', 'repl');
    assert.equal(await session.where(), 'read_block[4]');
    await session.go('continue');
    assert.deepEqual(session.printed().slice(0, 2), [
      '0xFF',
      '53 69 78 74 65 65 6E 20 62 79 74 65 73 2E 2E 2E',
    ]);
  });

  it('undoes a console statement that fails', async () => {
    const session = await atEntry();
    await assert.rejects(session.value('poke 0, "A"\nwait rdr_full', 'repl'), /Deadlock/);
    assert.equal(await session.memory(0, 1), '\xFF');
  });

  it('prints after the run has failed', async () => {
    const session = await atEntry(main('let x = 1', 'expect 0'));
    await session.go('continue');
    await session.value('print x, peek(0, 1)', 'repl');
    assert.deepEqual(session.printed(), ['0x1 FF']);
  });

  it('completes what fits', async () => {
    const session = await atLine('pace');
    const labels = async (text: string) => {
      const { targets } = await session.ask('completions', { text, column: text.length + 1 });
      return targets.map(({ label }: { label: string }) => label);
    };
    assert.deepEqual(await labels('1 + addr'), ['address']);
    assert.deepEqual(await labels('load '), ['read_block']);
    assert.deepEqual(await labels('read(st'), ['status']);
    assert.deepEqual(await labels('pok'), ['poke']);
  });
});

describeDebugging('memory', () => {
  it('reads up to its edges', async () => {
    const session = await atEntry();
    const read = (offset: number, count: number, memoryReference = 'seeprom') =>
      session.ask('readMemory', { memoryReference, offset, count });
    assert.deepEqual(await read(0x7ffff, 16), {
      address: '0x7FFFF',
      data: btoa('\xFF'),
      unreadableBytes: 15,
    });
    assert.deepEqual(await read(0x90000, 16), {
      address: '0x90000',
      data: '',
      unreadableBytes: 16,
    });
    assert.deepEqual(await read(-4, 16), { address: '-4', unreadableBytes: 4 });
    assert.equal(await session.memory(0, 9, 'security:0'), 'SIMULATED');
    await assert.rejects(read(0, 1, 'seeprom:4'), /Engine 4 has no SEEPROM/);
    await assert.rejects(read(0, 1, 'flash'), /There is no memory "flash"/);
    await assert.rejects(read(0, -1), /"count" must be a whole number/);
  });

  it('writes all or nothing, unless a part is allowed', async () => {
    const session = await atEntry();
    const args = { memoryReference: 'seeprom:2', offset: 0x7ffff, data: btoa('AB') };
    await assert.rejects(session.ask('writeMemory', args), /Cannot write 2 bytes at 0x7FFFF/);
    await assert.rejects(session.ask('writeMemory', { ...args, data: '?!' }), /base64/);
    assert.equal(await session.memory(0x7ffff, 1), '\xFF');
    assert.equal(
      (await session.ask('writeMemory', { ...args, allowPartial: true })).bytesWritten,
      1,
    );
    assert.equal(await session.memory(0x7ffff, 1), 'A');
    const changed = ['seeprom', 'seeprom:2'].map((memoryReference) => ({
      memoryReference,
      offset: 0x7ff00,
      count: 0x100,
    }));
    assert.deepEqual(session.events('memory'), changed);
  });

  it('means the current engine by `seeprom`', async () => {
    const session = await atLine(
      'print',
      main('poke 0, "2"', 'engine 1', 'poke 0, "1"', 'print 0'),
    );
    assert.deepEqual(
      [await session.memory(0, 1), await session.memory(0, 1, 'seeprom:2')],
      ['1', '2'],
    );
  });

  it('sends no event that the client does not know', async () => {
    const initialize = { supportsMemoryEvent: false, supportsInvalidatedEvent: false };
    const session = await atEntry(undefined, { initialize });
    await session.ask('writeMemory', { memoryReference: 'seeprom', data: btoa('A') });
    await session.go('next');
    assert.deepEqual([...session.events('memory'), ...session.events('invalidated')], []);
  });
});
