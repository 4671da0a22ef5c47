import assert from 'node:assert/strict';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const FILES = {
  'user.spiseq': '.include "shared.spiseq"\n\nroutine main\n    print ANSWER\nend\n',
  'shared.spiseq': '.equ ANSWER, 42\n',
  'driver.c':
    '#define READ_SEQ (0x113448E210ULL << 24)\n#define READ_COUNTER 0x0000000200000000ULL\n\nvoid start(void) { write(7, READ_SEQ); }\n',
  'counter.c': 'unsigned long counter =\n(0x48ULL << 48) | (0xB << 8)\n;\n',
  'wren.spiseq':
    'sequence wren\nselect 1\nshift_n1 1\ndeselect\nend\nroutine main\nload wren\nsend 6\nend\n',
};

describe('writing programs', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  let editor: Workbench;

  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({ files: FILES });
  });
  after(() => editor?.stop());

  async function renameInExplorer(from: string, to: string) {
    await editor.page.getByRole('treeitem', { name: from }).click({ button: 'right' });
    await editor.page.locator('.monaco-menu').waitFor();
    await editor.press('Escape', 'F2');
    await editor.page.locator('.explorer-item input').fill(to);
    await editor.press('Enter');
    await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
    await editor.page.getByRole('treeitem', { name: to }).waitFor();
  }

  it('updates an `.include` when its file is renamed, also before any program is open', async () => {
    await editor.page.getByRole('tab', { name: /^Testing/ }).waitFor();
    await renameInExplorer('shared.spiseq', 'common.spiseq');
    await editor.open('user.spiseq');
    await editor.line('.include "common.spiseq"').waitFor();
    await renameInExplorer('common.spiseq', 'again.spiseq');
    await editor.line('.include "again.spiseq"').waitFor();
  });

  it('hovers over a macro in C with its counter, and opens it as a program', async () => {
    await editor.open('driver.c');
    await editor.goTo(4, 32);
    const hover = editor.page.locator('.monaco-hover', { hasText: 'SPI sequence' });
    await editor.command('Show or Focus Hover');
    await hover.waitFor();
    assert.match(await hover.innerText(), /count1\s2.*from line 2.*unpaced-receive/s);
    await hover.getByText('Open as a program').click();
    await editor.line('print recv(8)').waitFor();
    await editor.command('View: Revert and Close Editor');
  });

  it('decodes a selected expression of C', async () => {
    await editor.open('counter.c');
    await editor.goTo(2);
    await editor.press('Shift+End');
    await editor.command('SPI Sequencer: Decode Register Value');
    const box = editor.page.locator('.quick-input-widget');
    await box.getByText('counter', { exact: true }).click();
    await box.getByText('The value of counter').waitFor();
    await editor.press('Enter');
    await editor.line('counter 0x0048000000000B00').waitFor();
    await editor.command('View: Revert and Close Editor');
  });

  for (const [format, line] of [
    ['C Header', '#define WREN_SEQ'],
    ['pdbg Script', 'set -eu'],
    ['qtest Script', 'writeq'],
  ]) {
    it(`exports a program as a ${format}`, async () => {
      await editor.open('wren.spiseq');
      await editor.command(`SPI Sequencer: Export as ${format}`);
      await editor.line(line).first().waitFor();
      await editor.command('View: Revert and Close Editor');
    });
  }

  it('adds a planned sequence, whose comments stay in their column beside the hints', async () => {
    await editor.open('user.spiseq');
    await editor.command('SPI Sequencer: New Sequence');
    const box = editor.page.locator('.quick-input-widget');
    await box.getByText('does the frame send').waitFor();
    await editor.press('Enter');
    await box.getByText('does it then receive').waitFor();
    await box.locator('input[type=text]').fill('9000');
    await box.getByText('The largest that fits').waitFor();
    await box.locator('input[type=text]').fill('32');
    await box.getByText('does it then receive').waitFor();
    await editor.press('Enter');
    await box.getByText('No ECC').click();
    await editor.line('[3] 0xE2').waitFor();

    const comments = ['; receive_next runs', '; pacing', '; start the frame', '; 4 passes'];
    const lefts = await Promise.all(
      comments.map(async (text) => (await editor.line(text).getByText(text).boundingBox())!.x),
    );
    assert.ok(Math.max(...lefts) - Math.min(...lefts) < 1, `The comments start at ${lefts}.`);
  });
});
