// The names that expressions have for the hardware, and the console's help.
import assert from 'node:assert/strict';
import { read } from '../support/pages';
import { main } from '../support/programs';
import { atEntry, atLine, Debugging, describeDebugging, READ_BLOCK } from './debugging';

/** A loop that sends three words, and stalls before the second and the third. */
const WORDS = `.device stub
sequence words
    .count1 2
    select 1
next:
    shift_n1 8
    bne_inc1 next
    deselect
end
routine main
    load words
    repeat 3 as i
        send be(i + 1, 8)
    end
end
`;

async function inSecondPass() {
  const session = await new Debugging(READ_BLOCK).prepare();
  await session.breakAt({ at: 'bne_inc1', condition: 'loop1 == 1 && status.rdr_full' });
  assert.equal((await session.go('configurationDone')).reason, 'breakpoint');
  return session;
}

describeDebugging('names in expressions', () => {
  it('has the index, the loop counters and each field', async () => {
    const session = await inSecondPass();
    const values = {
      index: '3',
      'index + loop1 + loop2': '0x4',
      'status.rdr_full': '1',
      'STATUS.RdrFull + status.index': '0x4',
      'counter.count_compare1 + 1': '0x2',
      'clock.ecc_mode': '1 (off)',
      'sequencer.slots[3] + 0': '0xE2',
      'sequencer.state == "running"': '0x1',
      'engine2.status.rdr_full - engine3.status.rdr_full': '0x1',
      'len("status.rdr_full")': '0xF',
    };
    for (const [expression, value] of Object.entries(values))
      assert.equal(await session.value(expression), value, expression);
  });

  it('has each name that the manual lists', async () => {
    const session = await inSecondPass();
    const [table] = /^\| Name +\| Value[^]*?\n\n/m.exec(read('docs/debugging.md'))!;
    const cells = table.split('\n').map((row) => row.split('|')[1] ?? '');
    const names = cells.join('').match(/(?<=`)[^`, ]+(?=`)/g)!;
    assert.ok(names.length > 10);
    for (const name of names) assert.ok(await session.value(name), name);
  });

  it('names the mistake in a path', async () => {
    const session = await atEntry();
    await assert.rejects(session.value('status.rdr_ful + 1'), /Did you mean `rdr_full`/);
    await assert.rejects(session.value('config.banana'), /It has lock, lock_owner\./);
    await assert.rejects(session.value('tdr.top'), /no fields at all/);
    await assert.rejects(session.value('data.length'), /`data` has no fields/);
  });

  it('gives every row an expression that shows the same', async () => {
    const text = `.device tpm, engine = 4\n.device stub, engine = 5\n${READ_BLOCK}`;
    for (const line of ['bne_inc1', 'print data']) {
      const session = await atLine(line, text);
      const [{ id: frameId }] = await session.stack();
      const rows = [...(await session.ask('scopes', { frameId })).scopes];
      const scopes = rows.length;
      for (const [position, row] of rows.entries()) {
        if (row.variablesReference) rows.push(...(await session.ask('variables', row)).variables);
        if (position < scopes) continue;
        assert.ok(row.evaluateName, row.name);
        assert.equal(await session.value(row.evaluateName, 'hover'), row.value, row.evaluateName);
      }
      assert.ok(rows.length > 500);
    }
  });

  it("never takes over a name of the user's", async () => {
    const text = `.equ loop1, 9\n${main('let index = 7', 'let status = 5', 'print index')}`;
    const session = await atLine('print index', text);
    assert.equal(await session.value('index + loop1 + status + status.index'), '0x15');
    const variablesReference = await session.reference('Sequencer');
    const { variables } = await session.ask('variables', { variablesReference });
    assert.deepEqual(
      variables.map(({ evaluateName }) => evaluateName),
      ['sequencer.state', 'sequencer.index', 'sequencer.slots', 'sequencer.loop1', 'loop2'],
    );
    await session.value('let loop2 = 0', 'repl');
    await session.value('sequencer.loop2 = 4', 'repl');
    assert.equal(await session.value('loop2 * 16 + sequencer.loop2'), '0x4');
  });

  it('sets a row from the console and from Watch', async () => {
    const session = await inSecondPass();
    assert.equal(await session.value('status.rdr_full = 0', 'repl'), '0');
    await session.ask('setExpression', { expression: 'clock.ecc_mode', value: 'discard' });
    assert.equal(await session.value('clock.ecc_mode + status.rdr_full'), '0x2');
    await assert.rejects(session.value('device.kind = 1', 'repl'), /cannot be set/);
  });

  it('changes a row or a variable with `+=` and its family', async () => {
    const session = await atLine('print n', main('let n = 1', 'print n'));
    for (const typed of ['n += 5', 'n++', 'mm = 1', 'mm <<= 1 + 1', 'mm++'])
      await session.value(typed, 'repl');
    assert.equal(await session.value('n * 16 + read(mm)'), '0x75');
  });

  it('marks the current slot, which can still be set', async () => {
    const session = await inSecondPass();
    const slots = await session.variables('Sequencer', 'slots');
    const marked = Object.keys(slots).filter((name) => slots[name].startsWith('▶'));
    assert.deepEqual(marked, ['[3]']);
    assert.equal(await session.set(['Sequencer', 'slots', '[3]'], slots['[3]']), slots['[3]']);
  });

  it('prints a register with 16 digits', async () => {
    const session = await atLine('pace');
    const tdr = '0x0300010000000000';
    for (const context of ['watch', 'hover', 'repl', 'clipboard']) {
      for (const expression of ['tdr', 'read(tdr)', 'engine2.tdr'])
        assert.equal(await session.value(expression, context), tdr);
    }
    await session.value('print "a, tdr, b", tdr, tdr >> 56, len([1, index, 2]), tdr', 'repl');
    assert.deepEqual(session.printed(), [`a, tdr, b ${tdr} 0x3 0x3 ${tdr}`]);
  });

  it('completes the fields after a dot', async () => {
    const session = await atEntry();
    const labels = async (text: string) =>
      (await session.ask('completions', { text, column: text.length + 1 })).targets.map(
        ({ label }) => label,
      );
    assert.deepEqual(await labels('1 + config.'), ['lock', 'lock_owner']);
    assert.deepEqual(await labels('loop'), ['loop1', 'loop2']);
    assert.deepEqual(await labels('status.nothing.'), []);
  });

  it('helps, with examples that work', async () => {
    const session = await atEntry(main('print 1'));
    for (const typed of ['help', 'help send', 'help status', 'help functions'])
      await session.value(typed, 'repl');
    const [overview, send, status, functions] = session.events('output').map((one) => one.output);
    assert.match(send, /^send VALUE/);
    assert.match(status, /status\.rdr_full +bit 0/);
    assert.match(functions, /^peek\(address, length\)$/m);
    for (const [, example] of overview.matchAll(/^ {2}(?!send)(\S.*?)(?:, \.\.\.)? {2}/gm)) {
      for (const typed of example.split(/, (?=[a-z])/)) await session.value(typed, 'repl');
    }
    await assert.rejects(session.value('help sned', 'repl'), /Did you mean `help send`/);
  });
});

describeDebugging('breakpoints on an opcode that stalls', () => {
  for (const timing of ['lockstep', 'overlap']) {
    it(`logs a receiving shift once for each pass, with RDR empty, in ${timing}`, async () => {
      const session = await new Debugging(READ_BLOCK, { launch: { timing } }).prepare();
      await session.breakAt({ at: 'shift_n2', logMessage: '{loop1} {status.rdr_full}' });
      await session.go('configurationDone');
      assert.deepEqual(session.printed('console'), ['0x0 0x0', '0x1 0x0']);
    });

    it(`logs the word that is shifted, once for each pass, in ${timing}`, async () => {
      const session = await new Debugging(WORDS, { launch: { timing } }).prepare();
      await session.breakAt({ at: 'shift_n1', logMessage: '{loop1} {tdr}' });
      await session.go('configurationDone');
      assert.deepEqual(
        session.printed('console'),
        [1, 2, 3].map((word) => `0x${word - 1} 0x000000000000000${word}`),
      );
    });
  }

  it('tests a condition on that word, in both directions', async () => {
    const session = await new Debugging(WORDS).prepare();
    await session.breakAt({ at: 'shift_n1', condition: 'tdr == 2' }, 'deselect');
    await session.go('configurationDone');
    assert.equal(await session.value('loop1 + 0'), '0x1');
    assert.deepEqual(await session.walk('continue', 'reverseContinue'), ['words[3]', 'words[1]']);
    assert.equal(await session.value('loop1 + 0'), '0x1');
  });
});
