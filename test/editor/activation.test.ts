import assert from 'node:assert/strict';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

describe('in a workspace of C files', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  let editor: Workbench;

  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({ files: { 'spi.c': 'long seq = 0x1134481000000000;\n' } });
  });
  after(() => editor?.stop());

  it('the language server starts only for the first program', async () => {
    await editor.open('spi.c');
    await editor.command('Developer: Show Running Extensions');
    await editor.page.locator('.runtime-extensions-editor').getByText('SPI Sequencer').waitFor();
    assert.deepEqual(editor.processIds('lsp'), []);

    await editor.command('SPI Sequencer: New Program');
    await editor.line('routine main').waitFor();
    await editor.type('mistake\n');
    await editor.page.locator('.squiggly-error').first().waitFor();
    assert.equal(editor.processIds('lsp').length, 1);
  });
});
