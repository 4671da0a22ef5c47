import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeAll, extension, open } from './support';

describe('the hover in C and C++', () => {
  before(() => extension().activate());
  afterEach(closeAll);

  /** The bar marks the pointer. */
  async function hoverAt(name: string, marked: string) {
    const { document } = await open(name, marked.replace('|', ''));
    const position = document.positionAt(marked.indexOf('|'));
    const hovers = await vscode.commands.executeCommand<vscode.Hover[]>(
      'vscode.executeHoverProvider',
      document.uri,
      position,
    );
    const texts = hovers.flatMap(({ contents }) =>
      contents.map((part) => (part as vscode.MarkdownString).value),
    );
    return texts.find((text) => text.includes('SPI sequence'));
  }

  it('shows a template with its select, and no warning that needs the counter', async () => {
    const text = await hoverAt('template.cpp', 'auto seq = 0x10344162|48E41000ULL + line;\n');
    assert.match(text!, /template.*select 1.*bne_rdr poll.*Open as a program/s);
    assert.doesNotMatch(text!, /\$\((warning|error)\)/);
  });

  it('finds the literal under the pointer in a long line', async () => {
    const others = '0x1134481000000000, '.repeat(5000);
    const text = await hoverAt('table.c', `${others}0x11|31000000000000, ${others}\n`);
    assert.match(text!, /shift_n1 1.*missing-deselect/s);
  });

  it('leaves other constants alone', async () => {
    assert.equal(await hoverAt('mask.c', '#define MASK 0x1000|000000000000ULL\n'), undefined);
  });

  it('can be turned off', async () => {
    const set = (value?: boolean) =>
      vscode.workspace.getConfiguration('spiseq').update('hoverInC', value, true);
    await set(false);
    try {
      assert.equal(await hoverAt('off.c', '0x1134|481000000000\n'), undefined);
    } finally {
      await set(undefined);
    }
  });
});
