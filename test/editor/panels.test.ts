import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { lineOf } from '../support/programs';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const PROGRAM = `routine main
    program(0, "ab")
    program(2, "cd")
    program(4, "ef")
    print "done"
end
${SEEPROM_PRELUDE}`;

// One story: each test goes on from where the one before left the editor.
describe('the panels in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: { 'writes.spiseq': PROGRAM, 'boot.bin': 'BOOT', 'notes.txt': '' },
    });
    await editor.open('writes.spiseq');
    await editor.setBreakpoint(2);
  });
  after(() => editor?.stop());

  const seeprom = () => editor.webview(0);
  const bus = () => editor.webview(1);
  const holds = (text: string) =>
    becomes(
      async () => (await seeprom().locator('.text').first().textContent())!.slice(0, 6),
      text,
    );

  async function chooseFile(name: string) {
    const input = editor.page.locator('.quick-input-box input');
    await becomes(async () => (await input.inputValue()).startsWith(editor.folder), true);
    await input.fill(join(editor.folder, name));
    await input.press('Enter');
  }

  it('starts a run from the empty SEEPROM panel, and follows a step', async () => {
    await editor.command('SPI Sequencer: Show SEEPROM');
    await seeprom().getByRole('button', { name: 'Start Debugging' }).click();
    await editor.stoppedAt(2);
    await holds('······');
    await editor.debug('Step Over');
    await holds('ab····');
  });

  it('keeps its keys from the editor, and edits, copies and undoes', async () => {
    await seeprom().locator('#byte-0').click();
    await editor.press('Control+g', '1', 'Enter', '2', '1');
    await holds('a!····');
    assert.equal(await editor.page.locator('.quick-input-widget').isVisible(), false);
    await editor.press('Shift+Home', 'Control+c');
    await becomes(() => editor.page.evaluate('navigator.clipboard.readText()'), '61 21 FF');
    await editor.press('Control+z');
    await holds('ab····');
  });

  it('opens the bus view, which goes to the source of a frame', async () => {
    await editor.debug('Show Bus');
    await bus().getByText('WRITE 0x000000, 2 bytes').click();
    await editor.line('send 0x02, be(address').waitFor();
    await editor.command('View: Focus First Editor Group');
    const line = lineOf(PROGRAM, 'send 0x02');
    await editor.page.locator('.statusbar').getByText(`Ln ${line},`).waitFor();
  });

  it('finds that source when lines have been added above it', async () => {
    await editor.press('Control+Home', 'Enter', 'Enter');
    await bus().getByText('WRITE 0x000000, 2 bytes').first().click();
    await editor.command('View: Focus First Editor Group');
    await editor.page
      .locator('.statusbar')
      .getByText(`Ln ${lineOf(PROGRAM, 'send 0x02') + 2},`)
      .waitFor();
    await editor.command('File: Revert File');
  });

  it('is not covered by a file that opens while it has the focus', async () => {
    await bus().getByRole('tree').click();
    await editor.open('notes.txt');
    const groups = editor.page.locator('.editor-group-container .tab.active');
    await becomes(() => groups.locator('.label-name').allTextContents(), ['notes.txt', 'SPI Bus']);
  });

  it('shows a write that happened while it was hidden, and a step back', async () => {
    await editor.debug('Step Over');
    await bus().getByText('WRITE 0x000002, 2 bytes').waitFor();
    await editor.debug('Show SEEPROM');
    await holds('abcd··');
    await becomes(() => seeprom().locator('.bytes .recent').count(), 2);
    await editor.debug('Step Back');
    await holds('ab····');
  });

  it('starts afresh on a restart, and keeps a data breakpoint', async () => {
    await seeprom().locator('#byte-4').click();
    await seeprom().getByRole('button', { name: 'Break on a write' }).click();
    await seeprom().locator('.watches').waitFor();
    await editor.debug('Restart');
    await holds('······');
    await editor.stoppedAt(2);
    await editor.debug('Continue');
    await holds('abcdef');
    await seeprom().getByText('Paused at').waitFor();
  });

  it('keeps the final state, and saves it and the waveform once the adapter has gone', async () => {
    await editor.debug('Continue');
    await editor.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await seeprom().getByText('Ended at').waitFor();
    await seeprom().getByRole('button', { name: 'Save the image' }).click();
    await chooseFile('saved.bin');
    await seeprom().getByText('Saved saved.bin.').waitFor();
    const image = readFileSync(join(editor.folder, 'saved.bin'));
    assert.deepEqual([image.length, image.toString('latin1', 0, 7)], [0x80000, 'abcdef\xff']);

    await editor.command('SPI Sequencer: Show Bus');
    await bus().getByText('24 frames').waitFor();
    await bus().getByRole('button', { name: 'Export' }).click();
    await chooseFile('bus.vcd');
    await bus().getByText('Saved bus.vcd.').waitFor();
    const selects = readFileSync(join(editor.folder, 'bus.vcd'), 'utf8').match(/^0c$/gm);
    assert.equal(selects?.length, 24);
  });

  it('shows a new run, loads an image into it, and still stops at the data breakpoint', async () => {
    await editor.open('writes.spiseq');
    await editor.press('F5');
    await editor.stoppedAt(2);
    await editor.debug('Show SEEPROM');
    await holds('······');
    await seeprom().getByRole('button', { name: 'Load an image' }).click();
    await chooseFile('boot.bin');
    await holds('BOOT··');
    await editor.debug('Continue');
    await holds('abcdef');
    await seeprom().getByText('Paused at').waitFor();
  });
});
