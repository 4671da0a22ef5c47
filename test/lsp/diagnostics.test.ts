import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { DiagnosticSeverity, DiagnosticTag, Range } from 'vscode-languageserver';
import { LIMITS } from '../../server/src/language/limits';
import { main } from '../support/programs';
import { Client, stopClients } from './client';

const A = 'a.spiseq';
const FAILS = main('expect 1 == 2');

/** Runs take turns, so once a later document's run has shown its result, the earlier have ended. */
async function afterRuns(client: Client) {
  await client.open('later.spiseq', FAILS);
  await client.shows('later.spiseq', 'expect-failed@2');
}

describe('the language server, by reading', function () {
  this.timeout(120_000);
  afterEach(stopClients);

  it('publishes ranges, related places and tags, and clears what is mended', async () => {
    const client = await Client.start();
    await client.open(A, `.equ X, 1\n.equ X, 2\n${main()}`);
    const [unused, duplicate] = await client.shows(A, 'unused@1', 'duplicate-name@2');
    assert.deepEqual(unused.tags, [DiagnosticTag.Unnecessary]);
    assert.equal(duplicate.severity, DiagnosticSeverity.Error);
    assert.deepEqual(duplicate.range, Range.create(1, 5, 1, 6));
    assert.deepEqual(duplicate.relatedInformation![0].location, {
      uri: client.uri(A),
      range: Range.create(0, 5, 0, 6),
    });
    await client.change(A, '', Range.create(0, 0, 2, 0));
    await client.shows(A);
  });

  it("links a code to its entry's line in the manual", async () => {
    const client = await Client.start();
    await client.open(A, main('print nothing'));
    const [found] = await client.shows(A, 'undefined-name@2');
    const link = new URL(found.codeDescription!.href);
    const lines = fs.readFileSync(fileURLToPath(link), 'utf8').split(/\r?\n/);
    assert.match(lines[Number(link.hash.slice(2)) - 1], /^## `?undefined-name`?$/);
  });

  it('leaves nothing behind for a document that is edited and closed at once', async () => {
    const client = await Client.start();
    await client.open(A, 'mistake');
    await client.shows(A, 'syntax@1');
    await Promise.all([client.change(A, FAILS), client.close(A)]);
    await afterRuns(client);
    assert.equal(client.history(A).at(-1), '');
    assert.ok(!client.history(A).includes('expect-failed@2'));
  });

  it('shows the faults of an included file on the `.include`, as it changes on the disk', async () => {
    const client = await Client.start({ files: { 'lib.spiseq': '\n.equ X, nothing' } });
    const lib = path.join(client.folder, 'lib.spiseq');
    await client.open(A, `.include "lib.spiseq"\n${main('print X')}`);
    const [found] = await client.shows(A, 'undefined-name@1');
    assert.match(found.message, /^In lib\.spiseq:2:9: /);
    assert.equal(found.relatedInformation![0].location.uri, client.uri('lib.spiseq'));

    fs.writeFileSync(lib, '.equ X, 1');
    await client.shows(A);
    fs.renameSync(lib, `${lib}.old`);
    await client.shows(A, 'missing-file@1');
    fs.renameSync(`${lib}.old`, lib);
    await client.shows(A);
    assert.deepEqual(client.history('lib.spiseq'), []);
  });

  it("takes an open include's text from the editor, however its URI is spelt", async () => {
    const client = await Client.start({ files: { 'é #1/lib.spiseq': '.equ X, 1' } });
    const spelt = client.uri('é #1/lib.spiseq').replace('lib.', '%6Cib.');
    await client.open(A, `.include "é #1/lib.spiseq"\n${main('print X')}`);
    await client.open(spelt, '.equ Other, 1');
    await client.shows(A, 'undefined-name@3');
    await client.change(spelt, '\n.equ X, 2');
    const found = await client.ask('definition', A, { position: { line: 2, character: 6 } });
    assert.deepEqual(found, { uri: spelt, range: Range.create(1, 5, 1, 6) });

    await client.change(spelt, '');
    await client.shows(A, 'undefined-name@3');
    await client.close(spelt);
    await client.shows(A);
  });

  it('stops calling a name unused once an includer uses it', async () => {
    const client = await Client.start();
    await client.open('lib.spiseq', '.equ X, 1\nroutine f\nend\n');
    await client.shows('lib.spiseq', 'unused@1');
    await client.open(A, `.include "lib.spiseq"\n${main('print X')}`);
    await client.shows('lib.spiseq');
  });

  it('finds an includer that is new on the disk', async () => {
    const client = await Client.start();
    await client.open('lib.spiseq', '.equ X, 1\nroutine f\nend\n');
    await client.shows('lib.spiseq', 'unused@1');
    fs.writeFileSync(path.join(client.folder, A), `.include "lib.spiseq"\n${main('print X')}`);
    await client.open('other.spiseq', '');
    await client.shows('lib.spiseq');
  });

  it('refuses a document above the size limit with one diagnostic', async () => {
    const client = await Client.start();
    await client.open('big.spiseq', 'mistake\n'.repeat(LIMITS.sourceBytes / 8 + 1));
    const [found] = await client.shows('big.spiseq', 'out-of-range@1');
    assert.match(found.message, /too large.*the limit, \d+ MiB/);
    assert.deepEqual(await client.ask('formatting', 'big.spiseq'), []);
    await client.open(A, '.include "big.spiseq"');
    await client.shows(A, 'missing-file@1');
  });
});

describe('the language server, by running', function () {
  this.timeout(120_000);
  afterEach(stopClients);

  it('runs main and each test, though one of them never ends', async () => {
    const client = await Client.start();
    const tests = 'test "a"\nexpect 0\nend\ntest "b"\nprint recv(8)\nend\n';
    await client.open(A, main('while 1', 'end') + tests);
    await client.shows(A, 'expect-failed@6', 'deadlock@9');
  });

  it('shows runaway recursion, and a sequence that never ends', async () => {
    const client = await Client.start();
    await client.open(A, `routine f\nf()\nend\n${main('f()')}`);
    await client.shows(A, 'step-limit@2');
    const poll =
      'sequence s\n.match 0x1234\nselect 1\nshift_n1 1\nl: shift_n2 1\nbne_rdr l\ndeselect\nend\n';
    await client.change(A, poll + main('load s', 'send 3'));
    const [found] = await client.shows(A, 'step-limit@11');
    assert.match(found.message, /opcodes without finishing/);
  });

  it('keeps a finding on its text through edits, also while a line is half typed', async () => {
    const client = await Client.start();
    await client.open(A, FAILS);
    await client.shows(A, 'expect-failed@2');
    const before = client.history(A).length;
    await client.change(A, 'print (\n', Range.create(1, 0, 1, 0));
    await client.ask('codeAction', A, { range: Range.create(0, 0, 0, 0) });
    assert.equal(client.history(A)[before], 'syntax@2 expect-failed@3');
    await client.shows(A, 'syntax@2');
  });

  it('drops a finding as soon as its own text changes', async () => {
    const client = await Client.start();
    await client.open(A, FAILS);
    await client.shows(A, 'expect-failed@2');
    await client.change(A, main('expect 1 == 3'));
    await afterRuns(client);
    assert.deepEqual(client.history(A), ['', 'expect-failed@2', '', 'expect-failed@2']);
  });

  it('shows a fault in an included routine on the call', async () => {
    const client = await Client.start({ files: { 'lib.spiseq': 'routine f\nexpect 0\nend' } });
    await client.open(A, `.include "lib.spiseq"\n${main('f()')}`);
    const [found] = await client.shows(A, 'expect-failed@3');
    assert.match(found.message, /^In lib\.spiseq:2:/);
  });

  it('follows the settings', async () => {
    const client = await Client.start();
    await client.open(A, main('repeat 1000', 'end', 'expect 0'));
    await client.shows(A, 'expect-failed@4');
    await client.configure({ runWhileEditing: false });
    await client.shows(A);
    await client.configure({ maxSteps: 100 });
    await client.shows(A, 'step-limit@2');
    await client.configure({ maxSteps: 'many' });
    await client.shows(A, 'expect-failed@4');

    await client.change(A, `.include <seeprom>\n${main('print seeprom_id()')}`);
    await client.configure({ unitClockMHz: 50_000 });
    await client.shows(A, 'clock-too-fast@3');
  });

  it('asks for the settings of an editor that does not send them', async () => {
    const client = await Client.start({ capabilities: { workspace: { configuration: true } } });
    client.connection.onRequest('workspace/configuration', () => [{ maxSteps: 100 }]);
    await client.connection.sendNotification('workspace/didChangeConfiguration', {
      settings: null,
    });
    await client.open(A, main('repeat 1000', 'end'));
    await client.shows(A, 'step-limit@2');
  });
});
