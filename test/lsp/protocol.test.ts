import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Position, Range } from 'vscode-languageserver';
import { main } from '../support/programs';
import { Client, stopClients } from './client';

const A = 'a.spiseq';
const at = (line: number, character: number) => ({ position: Position.create(line, character) });
const labelsOf = ({ items }) => items.map(({ label }) => label);

describe('spiseq lsp', function () {
  this.timeout(120_000);
  afterEach(stopClients);

  for (const flags of [[], ['--stdio', `--clientProcessId=${process.pid}`, '--log', 'verbose']]) {
    it(`starts and ends in order with the flags [${flags.map((flag) => flag.split('=')[0])}]`, async () => {
      assert.equal(await (await Client.start({ flags })).stop(), 0);
    });
  }

  it('answers every request that it offers, and writes nothing', async () => {
    const client = await Client.start({ files: { 'lib.spiseq': 'routine f(n)\nend\n' } });
    const sequence = 'sequence s\nselect 1\nend\n';
    await client.open(A, `.include "lib.spiseq"\n${main('f(1)', 'load s')}${sequence}`);
    const everything = {
      ...at(2, 1),
      range: Range.create(0, 0, 9, 0),
      context: { includeDeclaration: true, diagnostics: [] },
      newName: 'g',
    };
    const methods = `completion hover inlayHint codeLens codeAction definition references
      documentHighlight prepareRename rename documentSymbol prepareCallHierarchy foldingRange
      semanticTokens/full documentLink formatting rangeFormatting`;
    for (const method of methods.split(/\s+/)) {
      assert.ok(Object.keys((await client.ask(method, A, everything)) ?? {}).length > 0, method);
    }
    assert.equal((await client.ask('signatureHelp', A, at(2, 2))).signatures[0].label, 'f(n)');
    const { connection } = client;
    const [item] = await client.ask('prepareCallHierarchy', A, at(2, 1));
    const [{ from }] = await connection.sendRequest('callHierarchy/incomingCalls', { item });
    const calls = await connection.sendRequest('callHierarchy/outgoingCalls', { item: from });
    assert.deepEqual(
      calls.map(({ to }) => to.name),
      ['f', 's'],
    );
    const [symbol] = await connection.sendRequest('workspace/symbol', { query: 'f' });
    assert.equal(symbol.location.uri, client.uri('lib.spiseq'));
    assert.deepEqual(fs.readdirSync(client.folder), ['lib.spiseq']);
  });

  it('outlives requests that fail', async () => {
    const client = await Client.start();
    await client.open(A, main());
    await assert.rejects(client.ask('hover', A, { position: null }));
    await assert.rejects(client.ask('nothing', A));
    await assert.rejects(client.ask('rename', A, { ...at(0, 9), newName: 'x' }), /keeps its name/);
    assert.equal(await client.ask('hover', 'absent.spiseq', at(0, 0)), null);
    assert.ok(await client.ask('hover', A, at(0, 0)));
  });

  for (const [name, ends] of Object.entries({
    LF: ['\n'],
    CRLF: ['\r\n'],
    CR: ['\r'],
    mixed: ['\r\n', '\n', '\r'],
  })) {
    it(`counts lines and UTF-16 units, with ${name} line ends`, async () => {
      const client = await Client.start();
      const lines = ['.equ X, 1', 'routine main', 'print "😀", X', 'end'];
      await client.open(A, lines.map((line, n) => line + ends[n % ends.length]).join(''));
      await client.change(A, ', oops', Range.create(2, 13, 2, 13));
      const [found] = await client.shows(A, 'undefined-name@3');
      assert.deepEqual(found.range, Range.create(2, 15, 2, 19));
      const { changes } = await client.ask('rename', A, { ...at(2, 12), newName: 'Y' });
      assert.deepEqual(
        changes[client.uri(A)].map(({ range }) => range),
        [Range.create(0, 5, 0, 6), Range.create(2, 12, 2, 13)],
      );
      const insideThePair = await client.ask('hover', A, at(2, 8));
      assert.match(insideThePair.contents.value, /F0 9F 98 80/);
      assert.deepEqual((await client.ask('hover', A, at(0, 999))).range, Range.create(0, 8, 0, 9));
    });
  }

  it('reads an include that starts with a byte-order mark, and counts no column for it', async () => {
    const client = await Client.start({ files: { 'lib.spiseq': '\uFEFF.equ X, 1' } });
    await client.open(A, `.include "lib.spiseq"\n${main('print X')}`);
    await client.shows(A);
    assert.deepEqual((await client.ask('definition', A, at(2, 6))).range, Range.create(0, 5, 0, 6));
  });

  it("serves a buffer that was never saved, with paths from the workspace's folder", async () => {
    const client = await Client.start({ files: { 'lib.spiseq': '.equ X, 1' } });
    const untitled = 'untitled:Untitled-1';
    await client.open(untitled, `.include "lib.spiseq"\n.equ Y, 2\n${main('expect X == Y')}`);
    await client.shows(untitled, 'expect-failed@4');
    assert.ok(labelsOf(await client.ask('completion', untitled, at(3, 7))).includes('X'));
    assert.equal((await client.ask('definition', untitled, at(3, 12))).uri, untitled);
  });

  for (const root of ['.', null]) {
    it(`renames in an includer that is new on the disk, ${root ? 'in' : 'with no'} workspace`, async () => {
      const client = await Client.start({ root });
      await client.open('lib.spiseq', '.equ X, 1\nroutine f\nend');
      await client.shows('lib.spiseq', 'unused@1');
      fs.writeFileSync(path.join(client.folder, A), '.include "lib.spiseq"\n.equ Y, X');
      const { changes } = await client.ask('rename', 'lib.spiseq', { ...at(0, 5), newName: 'Z' });
      assert.deepEqual(Object.keys(changes), [client.uri('lib.spiseq'), client.uri(A)]);
    });
  }

  it('offers only the commands that the editor has', async () => {
    const client = await Client.start({ initializationOptions: { commands: ['spiseq.run'] } });
    await client.open(A, main());
    assert.deepEqual(
      (await client.ask('codeLens', A)).map(({ command }) => command),
      [{ title: 'Run', command: 'spiseq.run', arguments: [client.uri(A)] }],
    );
  });

  for (const trusted of [true, false]) {
    it(`reads ${trusted ? 'files' : 'no file'} outside a workspace with trusted: ${trusted}`, async () => {
      const files = { 'outside.spiseq': '', 'work/inside.spiseq': '' };
      const client = await Client.start({
        files,
        root: 'work',
        initializationOptions: { trusted },
      });
      const includes = ['"../outside.spiseq"', '"inside.spiseq"', '<seeprom>'];
      const text = includes.map((source) => `.include ${source}\n`).join('');
      await client.open('work/a.spiseq', `${text}.equ DATA, file("../outside.spiseq")`);
      await client.shows('work/a.spiseq', ...(trusted ? [] : ['missing-file@1', 'missing-file@4']));
      const offered = labelsOf(await client.ask('completion', 'work/a.spiseq', at(0, 13)));
      assert.deepEqual(offered, trusted ? ['outside.spiseq', 'work'] : []);
    });
  }
});
