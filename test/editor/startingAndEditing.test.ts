// What happens around a debug session: starting it, and editing or renaming its files meanwhile.
import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { becomes } from '../support/becomes';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const FILES = {
  'block.spiseq': READ_BLOCK,
  'other.spiseq': 'routine main\n    print "other"\nend\n',
  'includes.spiseq': '.include "lib/broken.spiseq"\nroutine main\n    helper()\nend\n',
  'lib/broken.spiseq': '; One name is misspelt.\nroutine helper\n    print nothing\nend\n',
  'tests.spiseq': 'test "alone"\nend\n',
};

describe('starting a session and editing during it, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const activeTab = () =>
    editor.page.locator('.editor-group-container.active .tab.active').innerText();
  const notice = (text: string) => editor.page.locator('.notifications-toasts').getByText(text);
  const oldText = () => editor.page.locator('.statusbar').getByText(/Old text of .* is running/);

  before(needsServedEditor);
  before(async () => (editor = await Workbench.start({ files: FILES })));
  after(() => editor?.stop());

  it('goes to the error on F5, in an included file too, and offers no launch.json', async () => {
    await editor.open('includes.spiseq');
    await editor.press('F5');
    await notice('broken.spiseq:3:11').waitFor();
    await editor.page.locator('.statusbar').getByText('Ln 3, Col 11').waitFor();
    assert.match(await activeTab(), /broken\.spiseq/);
    await editor.open('tests.spiseq');
    await editor.press('F5');
    await notice('There is nothing to run').waitFor();
    await editor.command('Notifications: Clear All Notifications');
    assert.equal(await editor.page.getByText("launch.json'").count(), 0);
  });

  it('runs the program on F5 with the keyboard in a panel', async () => {
    await editor.open('other.spiseq');
    await editor.command('SPI Sequencer: Show Bus');
    await editor
      .webview()
      .locator('body')
      .click({ position: { x: 5, y: 5 } });
    await becomes(async () => /Bus/.test(await activeTab()), true);
    await editor.press('F5');
    await editor.printed('Finished after').waitFor();
    await editor.sessionEnded();
    await editor.command('View: Close All Editor Groups');
  });

  it('stops on entry for Debug when only an unrelated file has a breakpoint', async () => {
    await editor.open('other.spiseq');
    await editor.setBreakpoint(2);
    await editor.open('block.spiseq');
    await editor.page.locator('.codelens-decoration').getByText('Debug').first().click();
    await editor.stoppedAt(lineOf(READ_BLOCK, 'poke'));
  });

  it('follows a file that is renamed, with its breakpoints, and restarts it', async () => {
    const line = lineOf(READ_BLOCK, 'print data');
    await editor.setBreakpoint(line);
    await editor.command('File: Reveal Active File in Explorer View');
    await editor.page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
    await editor.press('F2');
    await editor.page.locator('.explorer-folders-view input').fill('moved.spiseq');
    await editor.press('Enter');
    await editor.command('View: Show Run and Debug');
    await editor.page.locator('.debug-breakpoints').getByText('moved.spiseq').waitFor();
    await editor.command('Debug: Continue');
    await editor.stoppedAt(line);
    assert.match(await activeTab(), /moved\.spiseq/);
    await editor.command('Debug: Step Over');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'repeat 5'));
    await editor.command('Debug: Restart');
    await editor.stoppedAt(line);
  });

  it('says that the old text is running, until a restart', async () => {
    await editor.goTo(lineOf(READ_BLOCK, 'print "done"'), 12);
    await editor.type('all ');
    await oldText().waitFor();
    const notes = () =>
      editor
        .line('done')
        .evaluate(
          (line) =>
            [...line.querySelectorAll('span')]
              .map((span) => getComputedStyle(span, '::after').content)
              .filter((content) => content.includes('old text is still running')).length,
        );
    await becomes(notes, 1);
    await oldText().click();
    await oldText().waitFor({ state: 'hidden' });
    await editor.stoppedAt(lineOf(READ_BLOCK, 'print data'));
    await editor.command('Debug: Continue');
    await editor.printed('all done').waitFor();
  });
});
