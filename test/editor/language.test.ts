import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const FILES = {
  'outward.spiseq': '.include "../outside.spiseq"\n',
  'go.spiseq': 'sequence go\n    select 1\n    shift_n1 1\nend\n\ntest "t"\n    print 1\nend\n',
  'typed.spiseq': '',
  'closed.spiseq': 'mistake\n',
  'deleted.spiseq': 'mistake\n',
  'renamed.spiseq': 'mistake\n',
};

describe('editing, from Restricted Mode on', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  let editor: Workbench;

  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: FILES,
      untrusted: true,
      settings: { 'files.enableTrash': false },
    });
    fs.writeFileSync(path.join(editor.folder, '../outside.spiseq'), '.equ A, 1\n');
  });
  after(() => editor?.stop());

  const problem = (text: string) =>
    editor.page.locator('.markers-panel .monaco-list-row', { hasText: text });
  const lens = (title: string) => editor.page.locator('.codelens-decoration a', { hasText: title });

  it('reads a file outside the workspace only once that is trusted', async () => {
    await editor.open('outward.spiseq');
    await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
    await problem('not trusted').waitFor();
    await editor.command('Workspaces: Manage Workspace Trust');
    await editor.page
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await editor.open('go.spiseq');
    await problem('not trusted').waitFor({ state: 'detached' });
    await problem('missing-deselect').waitFor();
    await becomes(() => problem('missing-file').count(), 0);
  });

  it("opens the manual at a code's entry", async () => {
    await problem('missing-deselect').getByText('missing-deselect').click();
    await editor.line('## missing-deselect').waitFor();
  });

  it('copies a sequence as C', async () => {
    await editor.open('go.spiseq');
    await lens('Copy as C').click();
    await editor.page.locator('.statusbar').getByText('Copied the C macros').waitFor();
    const copied = await editor.page.evaluate(() => navigator.clipboard.readText());
    assert.match(copied, /#define GO_SEQ +0x1131000000000000ULL/);
  });

  it('lists no problem for a file that is closed, deleted or renamed', async () => {
    const leave = {
      'closed.spiseq': () => editor.command('View: Close Editor'),
      'deleted.spiseq': async () => {
        await inExplorer('Delete');
        await editor.page
          .locator('.monaco-dialog-box')
          .getByRole('button', { name: 'Delete' })
          .click();
      },
      'renamed.spiseq': async () => {
        await inExplorer('F2');
        await editor.page.locator('.explorer-item input').fill('other.txt');
        await editor.press('Enter');
      },
    };
    async function inExplorer(key: string) {
      await editor.command('File: Reveal Active File in Explorer View');
      await editor.page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
      await editor.press(key);
    }
    for (const [name, action] of Object.entries(leave)) {
      await editor.open(name);
      await problem('mistake').waitFor();
      await action();
      await problem('mistake').waitFor({ state: 'detached' });
    }
  });

  it('restarts a server that has died', async () => {
    editor.kill('lsp');
    await editor.open('outward.spiseq');
    await editor.type('afterwards ');
    await problem('afterwards').waitFor();
  });

  it('debugs a test from its lens', async () => {
    await editor.open('go.spiseq');
    await lens('Debug').click();
    await editor.stoppedAt(7);
  });

  it('says so when the debug adapter dies, and only then', async () => {
    const complaint = editor.page
      .locator('.notifications-toasts')
      .getByText("debugger's process ended");
    await editor.press('Shift+F5');
    await editor.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await lens('Debug').click();
    await editor.stoppedAt(7);
    assert.equal(await complaint.count(), 0);
    editor.kill('dap');
    await complaint.waitFor();
  });

  it('accepts no snippet for Enter after a name, and offers one where a statement starts', async () => {
    await editor.open('typed.spiseq');
    await editor.type('te');
    await editor.page.locator('.suggest-widget').getByText('test …').click();
    await editor.line('test "what it shows"').waitFor();
    await editor.press('Tab');
    await editor.type('repeat 4 as i');
    // Asking for the list gives an answer to wait for, even when the list is empty.
    await editor.press('Control+Space');
    const list = editor.page.locator('.suggest-widget.visible');
    await becomes(() => list.innerText(), 'No suggestions.');
    await editor.press('Enter', 'Control+s');
    await becomes(
      async () => fs.readFileSync(path.join(editor.folder, 'typed.spiseq'), 'utf8'),
      'test "what it shows"\n    repeat 4 as i\n        \nend',
    );
  });
});
