import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { LAST_LINES_SHOWN, LINES_SHOWN } from '../../server/src/dap/output';
import { pathKey } from '../../server/src/node/paths';
import { main } from '../support/programs';
import {
  atEntry,
  atLine,
  Debugging,
  describeDebugging,
  READ_BLOCK,
  type Options,
} from './debugging';

async function printedBy(text: string, options: Options) {
  const session = await new Debugging(text, options).prepare();
  assert.equal(await session.go('configurationDone'), undefined);
  return session.printed();
}

describeDebugging('launching', () => {
  it('answers `initialize` first, and runs only once it is launched and configured', async () => {
    const session = new Debugging(READ_BLOCK);
    await session.ask('initialize', { adapterID: 'spiseq' });
    assert.equal((await session.breakAt('a comment'))[0].line, session.lineOf('print data'));
    const [named] = await session.breakOn('fetch');
    await session.ask('configurationDone');
    assert.deepEqual(
      session.log.slice(0, 2).map(({ name }) => name),
      ['initialize response', 'initialized'],
    );
    assert.equal(
      (await session.go('launch', { program: session.program })).reason,
      'function breakpoint',
    );
    assert.deepEqual(session.events('breakpoint')[0].breakpoint, { id: named.id, verified: true });
    assert.deepEqual(await session.walk('continue', 'continue'), ['print data', undefined]);
    assert.deepEqual(
      session.log.slice(-2).map(({ name }) => name),
      ['exited', 'terminated'],
    );
  });

  it('takes paths from its working folder, and fills the SEEPROM from an image', async () => {
    const launch = { program: 'main.spiseq', image: 'boot.bin' };
    const options = { launch, files: { 'boot.bin': 'OK' }, spawned: true };
    assert.deepEqual(await printedBy(main('print peek(0, 3)'), options), ['4F 4B FF']);
  });

  it('takes them from `cwd`, if that is given', async () => {
    const session = new Debugging(main('print 1'));
    await session.ask('launch', { program: 'main.spiseq', cwd: session.folder });
    assert.equal((await session.stack())[0].source!.path, session.program);
  });

  it('runs one test', async () => {
    const session = await atEntry(READ_BLOCK, { launch: { test: 'erased' } });
    assert.equal((await session.stack())[0].name, 'test "erased"');
    await session.go('continue');
    assert.equal(session.exitCode, 0);
  });

  it('drives a lone sequence with the automatic host', async () => {
    const text = 'sequence id\n  select 1\n  shift_n1 1\n  shift_n2 2\n  deselect\nend\n';
    const session = await atEntry(text, { launch: { tdr: ['0x9F00000000000000'] } });
    assert.deepEqual(await session.variables('Locals'), {});
    assert.deepEqual(await session.walk('next', 'next', 'stepBack'), ['id[0]', 'id[1]', 'id[0]']);
    await session.go('continue');
    assert.deepEqual(session.printed(), ['0x00000000000029CC']);
  });

  it('names what is wrong with a configuration', async () => {
    const cases: [object, RegExp][] = [
      [{ program: undefined }, /needs "program"/],
      [{ log: 'a.log', command: './driver' }, /both "log" and "command"/],
      [{ program: 7 }, /"program" must be a string, not 7/],
      [{ program: 'gone.spiseq' }, /Cannot read .*gone\.spiseq: there is no such file/],
      [{ image: 'gone.bin' }, /Cannot read .*gone\.bin/],
      [{ stopOnEntry: 'yes' }, /"stopOnEntry" must be true or false/],
      [{ test: 'erasd' }, /Did you mean "erased"/],
      [{ tdr: '0x03' }, /"tdr" must be a list/],
      [{ tdr: [2 ** 60] }, /give each as a string/],
      [{ target: 'p9' }, /"target" must be p10, /],
      [{ maxSteps: 0 }, /"maxSteps" must be a whole number, at least 1/],
      [{ unitClockMHz: '533' }, /"unitClockMHz" must be a frequency/],
    ];
    for (const [launch, message] of cases) {
      await assert.rejects(new Debugging(READ_BLOCK, { launch }).prepare(), message);
    }
  });

  it('says so when a file of the configuration plays no part', async () => {
    const said = async (launch: object) => {
      const files = { 'a.log': 'readq 0x603fc00600240\n' };
      const session = await new Debugging(main('print 1'), { launch, files }).prepare();
      await session.go('configurationDone');
      return session.printed('console').filter((line) => line.includes('is not used'));
    };
    assert.deepEqual(await said({}), []);
    assert.match((await said({ board: 'b.spiseq' })).join(), /^"board".*"log" or "command"\.$/);
    assert.match((await said({ log: 'a.log' })).join(), /^"program".*"log" takes its place/);
  });

  it('does not start a program that has an error, and shows the first', async () => {
    const session = new Debugging(main('print one', 'print two'));
    await assert.rejects(session.prepare(), /main\.spiseq:2:7: error: Nothing is named `one`/);
    assert.equal(session.events('launch response')[0].error.showUser, true);
    await assert.rejects(session.ask('stackTrace'), /No program has been launched/);
    await assert.rejects(session.ask('constructor'), /There is no request constructor/);
  });

  it('runs the text on the screen, of included files and of an untitled one too', async () => {
    const session = new Debugging(main('print 0'), { files: { 'part.spiseq': '.equ N, 0' } });
    const part = path.join(session.folder, 'part.spiseq');
    const program = 'untitled:Untitled-1';
    const unsaved = {
      [program]: `.include ${JSON.stringify(part)}\n${main('print N')}`,
      [part]: '.equ N, 5',
    };
    await session.ask('launch', { program, editor: { unsaved } });
    await session.ask('setBreakpoints', { source: { path: program }, breakpoints: [{ line: 3 }] });
    await session.go('configurationDone');
    assert.deepEqual((await session.stack())[0].source, { name: 'Untitled-1', path: program });
    await session.go('continue');
    assert.deepEqual(session.printed(), ['0x5']);
  });

  it('reads nothing outside an untrusted workspace', async () => {
    const files = { 'inside/main.spiseq': main('print 1'), 'boot.bin': 'A' };
    const session = new Debugging('', { files });
    const inside = path.join(session.folder, 'inside');
    const launch = { program: path.join(inside, 'main.spiseq'), editor: { confinedTo: [inside] } };
    const image = path.join(session.folder, 'boot.bin');
    await assert.rejects(session.ask('launch', { ...launch, image }), /outside the workspace/);
    await session.ask('launch', launch);
    await assert.rejects(session.value('file("../boot.bin")'), /outside the workspace/);
  });

  it('sends a long bus log only to an open bus view', async () => {
    const sequence = 'sequence tell\nselect 1\nshift_n1 1\ndeselect\nend\n';
    const text = sequence + main('load tell', 'repeat 3000', 'send 6', 'end', 'print 1');
    for (const [showsBus, frames] of [
      [false, 2000],
      [true, 3000],
    ]) {
      const session = await atLine('print', text);
      const pieces = () =>
        session.events('spiseq/panelUpdate').flatMap(({ bus }) => bus?.frames ?? []);
      assert.deepEqual(pieces(), []);
      await session.ask('spiseq/setEditorState', { showsBus });
      await session.go('continue');
      assert.equal(
        pieces().reduce((sum, { count }) => sum + count, 0),
        frames,
      );
    }
  });

  it('shows the start and the end of a flood of output, in few events', async () => {
    const session = await new Debugging(main('repeat 30000 as i', 'print i', 'end')).prepare();
    await session.go('configurationDone');
    const lines = session.printed();
    assert.deepEqual([lines.length, lines.at(-1)], [LINES_SHOWN + LAST_LINES_SHOWN, '0x752F']);
    assert.match(session.printed('console')[0], /^… 19900 lines left out/);
    assert.ok(session.events('output').length < 1000);
  });
});

describeDebugging('paths and positions', () => {
  it("ignores case and the kind of slash by Windows' rules, and heeds case by Linux's", () => {
    assert.equal(pathKey('C:\\P\\a.spiseq', 'win32'), pathKey('c:/p/x/../A.spiseq', 'win32'));
    assert.notEqual(pathKey('/p/A.spiseq', 'linux'), pathKey('/p/a.spiseq', 'linux'));
  });

  it('binds a breakpoint in another spelling, and answers in that of the launch', async () => {
    const session = await atEntry(READ_BLOCK, { name: 'a #é b/main.spiseq' });
    const source = { path: `${session.folder}/x\\..\\a #é b/main.spiseq` };
    await session.ask('setBreakpoints', { source, lines: [session.lineOf('pace')] });
    assert.deepEqual(await session.walk('continue'), ['pace']);
  });

  it('counts from 0 and speaks in URIs, if the client does', async () => {
    const initialize = { linesStartAt1: false, columnsStartAt1: false, pathFormat: 'uri' };
    const session = await atEntry(READ_BLOCK, { name: 'a #é.spiseq', initialize });
    const [source, line] = [
      { path: pathToFileURL(session.program).href },
      session.lineOf('pace') - 1,
    ];
    await session.ask('setBreakpoints', { source, breakpoints: [{ line }] });
    await session.go('continue');
    const [top] = await session.stack();
    assert.deepEqual([top.source!.path, top.line, top.column], [source.path, line, 4]);
  });
});

describeDebugging('editing and restarting', () => {
  it('follows lines that have moved, and refuses one that is new', async () => {
    const session = await atEntry();
    fs.writeFileSync(session.program, READ_BLOCK.replace('    pace', '    print 1\n\n\n    pace'));
    const pace = session.lineOf('pace');
    const [moved, added] = await session.breakAt(pace + 3, pace);
    assert.deepEqual([moved.verified, moved.line, added.verified], [true, pace + 3, false]);
    assert.match(added.message!, /Restart/);
    await session.go('continue');
    assert.equal((await session.stack())[0].line, pace + 3);
    assert.equal((await session.variables('Sequencer')).index, '2');

    await session.walk('restart', 'continue');
    assert.equal((await session.stack())[0].line, pace);
  });

  it('restarts with the new text, a fresh board, and no past', async () => {
    const session = await atEntry();
    await session.breakAt({ at: 'let square', hitCondition: '2' });
    await session.go('continue');
    await session.set(['Registers', 'mm'], '1');
    await session.ask('writeMemory', { memoryReference: 'seeprom', data: btoa('A') });
    const unsaved = { [session.program]: READ_BLOCK.replace('"done"', '"new"') };
    await session.ask('spiseq/setEditorState', { unsaved });
    const again = {
      arguments: { program: session.program, stopOnEntry: true, editor: { unsaved: {} } },
    };
    assert.equal((await session.go('restart', again)).reason, 'entry');
    assert.deepEqual([await session.value('mm + 0'), await session.memory(0, 1)], ['0x0', '\xFF']);
    assert.equal((await session.go('stepBack')).reason, 'entry');
    await session.go('continue');
    assert.equal(await session.value('i'), '0x1');
    await session.go('continue');
    assert.equal(session.printed().at(-1), 'new');
  });

  it('keeps the run when a restart fails, and then ends it on request', async () => {
    const session = await atLine('pace');
    fs.writeFileSync(session.program, `${READ_BLOCK}nonsense\n`);
    await assert.rejects(session.ask('restart'), /\[syntax\]/);
    assert.deepEqual(await session.walk('next', 'terminate'), ['return recv(16)', undefined]);
  });
});

describeDebugging('stopping on entry only if nothing else would stop the run', () => {
  const TEXT = `${READ_BLOCK}\nroutine unused\n    print "unused"\nend\n`;
  const firstStop = async (set: (session: Debugging) => Promise<unknown>, launch = {}) => {
    const options = { launch: { stopOnEntry: 'auto', ...launch }, files: { 'other.spiseq': TEXT } };
    const session = await new Debugging(TEXT, options).prepare();
    await set(session);
    return (await session.go('configurationDone')).reason;
  };

  it('does not count a breakpoint that the run cannot stop at', async () => {
    const inOtherFile = (session: Debugging) =>
      session.ask('setBreakpoints', {
        source: { path: path.join(session.folder, 'other.spiseq') },
        breakpoints: [{ line: session.lineOf('poke') }],
      });
    assert.equal(await firstStop(inOtherFile), 'entry');
    assert.equal(await firstStop((one) => one.breakAt('expect fetch', '"unused"')), 'entry');
    assert.equal(await firstStop((one) => one.breakAt('poke'), { test: 'erased' }), 'entry');
    assert.equal(await firstStop((one) => one.breakAt({ at: 'pace', logMessage: 'x' })), 'entry');
    assert.equal(await firstStop((one) => one.breakOn('unused', 'a_function_in_c')), 'entry');
  });

  it('counts one in whatever the run calls or loads', async () => {
    assert.equal(await firstStop((one) => one.breakAt('deselect')), 'breakpoint');
    assert.equal(await firstStop((one) => one.breakOn('fetch')), 'function breakpoint');
    assert.equal(await firstStop((one) => one.breakOn('3')), 'function breakpoint');
  });
});

describeDebugging('files that change during a run', () => {
  const TEXT = '.include "lib/helper.spiseq"\nroutine main\n    helper()\nend\n';
  const HELPER = 'routine helper\n    print 1\n    print 2\nend\n';
  const files = { 'lib/helper.spiseq': HELPER };

  it('names each edited file, with its first edited line, until a restart', async () => {
    const session = await atEntry(TEXT, { files });
    const helper = path.join(session.folder, 'lib', 'helper.spiseq');
    await session.ask('spiseq/setEditorState', { unsaved: { [helper]: HELPER.replace('2', '3') } });
    await session.go('restart');
    assert.deepEqual(session.events('spiseq/editedFiles'), [
      { files: [{ path: helper, line: 2 }] },
      { files: [] },
    ]);
  });

  it('follows a renamed folder, for frames and for breakpoints', async () => {
    const session = await atEntry(TEXT, { files });
    const [from, to] = ['lib', 'shared'].map((name) => path.join(session.folder, name));
    fs.renameSync(from, to);
    await session.ask('spiseq/filesRenamed', { renames: [{ from, to }] });
    const source = { path: path.join(to, 'helper.spiseq') };
    await session.ask('setBreakpoints', { source, breakpoints: [{ line: 3 }] });
    await session.go('continue');
    const [top, caller] = await session.stack();
    assert.deepEqual([top.source!.path, top.line], [source.path, 3]);
    assert.equal(caller.source!.path, session.program);
  });
});
