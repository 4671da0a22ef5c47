// The debugger's own views, as a person uses them.
import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { lineOf } from '../support/programs';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

describe('debugging, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const within = (view: string, text: string | RegExp) =>
    editor.page.locator(view).getByText(text).first();
  const topFrame = (name: string) =>
    editor.page.locator('.debug-call-stack .stack-frame').first().getByText(name).waitFor();
  const stop = async () => {
    await editor.command('Debug: Stop');
    await editor.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  };

  before(needsServedEditor);
  before(async () => {
    const files = {
      'block.spiseq': READ_BLOCK,
      'stuck.spiseq': READ_BLOCK.replace('    pace\n', ''),
    };
    editor = await Workbench.start({ files });
  });
  after(() => editor?.stop());

  it('runs the open file on F5, with no launch.json, and shows its output', async () => {
    await editor.open('block.spiseq');
    await editor.press('F5');
    await within('.repl', '53 69 78 74').waitFor();
    await within('.repl', 'Finished after').waitFor();
    await editor.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  });

  it('stops at a breakpoint on an opcode index, with inline values', async () => {
    await editor.command('Add Function Breakpoint');
    await editor.page.locator('.debug-breakpoints input[type=text]').fill('3');
    await editor.press('Enter');
    await editor.command('SPI Sequencer: Debug Program');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'bne_inc1'));
    await topFrame('read_block[3]');
    await editor
      .line('bne_inc1')
      .getByText(/pass\s1\sof\s2/)
      .waitFor();
  });

  it('steps back', async () => {
    await editor.page.locator('.debug-toolbar').getByLabel('Step Back').click();
    await editor.stoppedAt(lineOf(READ_BLOCK, 'shift_n2'));
    await editor
      .line('shift_n2')
      .getByText(/rdr\sis\sempty/)
      .waitFor();
  });

  it('keeps the keyboard in the console while statements run', async () => {
    await editor.page.locator('.repl-input-wrapper').click();
    // A redraw of the stack would take the focus after a few requests. The adapter answers in
    // order, so by the last of these rounds the typing would be going into the program.
    for (const byte of ['A1', 'A2', 'A3', 'A4', 'A5']) {
      for (const line of [`poke 0, [0x${byte}, 0xCD] `, 'peek(0, 2) ']) {
        await editor.page.keyboard.insertText(line);
        await editor.press('Enter');
      }
      assert.equal(await editor.page.locator('.repl-input-wrapper:focus-within').count(), 1);
      await within('.repl .monaco-list', `${byte} CD`).waitFor();
    }
  });

  it('shows the eight slots in the Disassembly view, and steps there', async () => {
    await editor.command('Open Disassembly View');
    const rows = editor.page.locator('.disassembly-view .monaco-list-row');
    await rows.filter({ hasText: '0x0107' }).waitFor();
    const indices = async () =>
      (await rows.allTextContents()).map((row) => /0x010(\d)/.exec(row)?.[1]).join('');
    await becomes(indices, '01234567');
    await editor.press('F10');
    await topFrame('read_block[3]');
    await editor.command('View: Close Editor');
    await editor.command('Remove All Breakpoints');
    await stop();
  });

  it('explains a deadlock on its line', async () => {
    await editor.open('stuck.spiseq');
    await editor.press('F5');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'return recv') - 1);
    await within('.exception-widget', 'Add `pace`').waitFor();
  });

  it('runs a new program on F5 with no folder open', async () => {
    await stop();
    await editor.page.goto(editor.page.url().replace(/\?.*/, '?ew=true'));
    await editor.command('SPI Sequencer: New Program');
    await editor.line('sequence').first().waitFor();
    await editor.press('F5');
    await within('.repl', 'Finished after').waitFor();
  });
});
