import assert from 'node:assert/strict';
import { ErrorCodes, Position, Range } from 'vscode-languageserver';
import { edited } from '../ide/fixture';
import { scratch } from '../support/cli';
import { Client, stopClients } from './client';

const A = 'a.spiseq';
const TEXT = `; Uses *stars* and a_b.
sequence s(first = 1, second = 2)
top: select first
shift_n1 second
end
routine main
load s(1, 2)
end
`;
const at = (line: number, character: number) => ({ position: Position.create(line, character) });

async function answers(capabilities?: object) {
  const client = await Client.start({ capabilities });
  await client.open(A, TEXT);
  return {
    client,
    hover: (await client.ask('hover', A, at(1, 9))).contents,
    item: (await client.ask('completion', A, at(6, 5))).items[0],
    signature: (await client.ask('signatureHelp', A, at(6, 7))).signatures[0],
    symbols: await client.ask('documentSymbol', A),
    actions: await client.ask('codeAction', A, { range: Range.create(3, 0, 3, 0), context: {} }),
  };
}

describe("an editor's capabilities", function () {
  this.timeout(120_000);
  afterEach(stopClients);

  it('get Markdown, nested symbols, offsets and code actions if it has them', async () => {
    const { hover, item, signature, symbols, actions } = await answers();
    assert.deepEqual(
      [hover.kind, item.documentation.kind, signature.documentation.kind],
      ['markdown', 'markdown', 'markdown'],
    );
    assert.deepEqual(signature.parameters[0].label, [2, 11]);
    assert.equal(symbols[0].children[0].name, 'top');
    assert.ok(actions[0].edit);
  });

  it('get plain text, flat symbols, labels and old kinds if it has none', async () => {
    const { hover, item, signature, symbols, actions } = await answers({ textDocument: {} });
    const comment = 'Uses *stars* and a_b.';
    assert.equal(hover.kind, 'plaintext');
    assert.ok(hover.value.startsWith(`sequence s(first = 1, second = 2)\n\n${comment}\n`));
    assert.doesNotMatch(hover.value, /`|\*\*|\\|:--/);
    assert.deepEqual([item.documentation, signature.documentation], [comment, comment]);
    assert.deepEqual(signature.parameters, [{ label: 'first = 1' }, { label: 'second = 2' }]);
    assert.deepEqual(
      symbols.map(({ name, containerName, location }) => [
        name,
        containerName,
        location.range.start.line,
      ]),
      [
        ['s', undefined, 1],
        ['top', 's', 2],
        ['main', undefined, 5],
      ],
    );
    assert.ok([item, ...symbols].every(({ kind }) => kind <= 18));
    assert.deepEqual(actions, []);
  });

  it('get quick fixes as commands if it can only apply edits', async () => {
    const { client, actions } = await answers({ textDocument: {}, workspace: { applyEdit: true } });
    let text = TEXT;
    client.connection.onRequest('workspace/applyEdit', ({ edit }) => {
      text = edited(text, edit.changes[client.uri(A)]);
      return { applied: true };
    });
    await client.connection.sendRequest('workspace/executeCommand', actions[0]);
    assert.match(text, /shift_n1 second\ndeselect/);
  });
});

describe("the server's life", function () {
  this.timeout(120_000);

  it('has requests only between `initialize` and `shutdown`', async () => {
    const client = new Client(scratch(), ['--stdio']);
    const { connection } = client;
    const initialize = () =>
      connection.sendRequest('initialize', { processId: null, capabilities: {} });
    const hover = () => client.ask('hover', A, at(0, 0));
    await client.open(A, 'routine main\nend');
    await assert.rejects(hover(), { code: ErrorCodes.ServerNotInitialized });
    await initialize();
    assert.equal(await hover(), null, 'a document that was opened too early is ignored');
    await assert.rejects(initialize(), { code: ErrorCodes.InvalidRequest });
    const status = client.stop(() => assert.rejects(hover(), { code: ErrorCodes.InvalidRequest }));
    assert.equal(await status, 0);
  });
});

describe('renaming files', function () {
  this.timeout(120_000);
  afterEach(stopClients);
  const files = {
    'top.spiseq':
      '.include "./lib/a.spiseq"\n.include <seeprom>\n.device seeprom, image = "lib/chip.bin"',
    'lib/a.spiseq': '.include "b.spiseq"\n.equ N, len(file("../data.bin"))',
    'lib/b.spiseq': '',
  };

  for (const [from, to, expected] of [
    ['lib/b.spiseq', 'lib/é "c".spiseq', { 'lib/a.spiseq': ['"é \\"c\\".spiseq"'] }],
    [
      'lib/a.spiseq',
      'a.spiseq',
      { 'top.spiseq': ['"./a.spiseq"'], 'lib/a.spiseq': ['"lib/b.spiseq"', '"data.bin"'] },
    ],
    [
      'lib',
      'x/y',
      {
        'top.spiseq': ['"./x/y/a.spiseq"', '"x/y/chip.bin"'],
        'lib/a.spiseq': ['"../../data.bin"'],
      },
    ],
    ['top.spiseq', 'other.spiseq', {}],
  ] as const) {
    it(`updates the paths for ${from} to ${to}`, async () => {
      const client = await Client.start({ files });
      const edit = await client.connection.sendRequest('workspace/willRenameFiles', {
        files: [{ oldUri: client.uri(from), newUri: client.uri(to) }],
      });
      assert.deepEqual(
        new Map(
          Object.entries(edit?.changes ?? {}).map(([uri, edits]) => [
            uri,
            edits.map(({ newText }) => newText),
          ]),
        ),
        new Map(Object.entries(expected).map(([name, texts]) => [client.uri(name), texts])),
      );
    });
  }
});
