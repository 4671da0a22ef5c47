import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

// One story: each test goes on from where the one before left the editor.
describe('following the walkthrough', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: { 'block.spiseq': READ_BLOCK },
      // This is VS Code's default, which a new user has.
      settings: { 'workbench.editor.revealIfOpen': false },
    });
  });
  after(() => editor?.stop());

  const headline = async (text: string) =>
    (await editor.panel('.controller')).getByRole('heading', { name: text }).waitFor();
  const frontTabs = () =>
    editor.page.locator('.editor-group-container .tab.active .label-name').allTextContents();

  it('opens a panel from the walkthrough beside the program, where a step leaves it', async () => {
    await editor.command('Welcome: Open Walkthrough...');
    await editor.page.locator('.quick-input-list').getByText('SPI Sequencer Tour').click();
    const tour = editor.page.locator('.gettingStartedContainer');
    await tour.getByRole('button', { name: 'New Program' }).click();
    await editor.line('sequence read_word').click();
    await editor.setBreakpoint(16);
    await editor.press('F5');
    await editor.stoppedAt(16);
    const [walkthrough, program] = await frontTabs();

    await tour.getByText('Watch the sequencer').click();
    await tour.getByRole('button', { name: 'Show Controller' }).click();
    await headline('Idle');
    await editor.debug('Step Into');
    await headline('Next: select 1');
    assert.deepEqual(await frontTabs(), [walkthrough, program, 'SPI Controller']);
    await tour.getByRole('button', { name: 'Show Bus' }).click();
    await editor.debug('Step Into');
    await (await editor.panel('.toolbar')).getByText('still selected').waitFor();
    assert.deepEqual(await frontTabs(), [walkthrough, program, 'SPI Bus']);
    await editor.debug('Stop');
  });

  it("lists the starter's test in the walkthrough's last step", async () => {
    const tour = editor.page.locator('.gettingStartedContainer');
    await tour.getByText('Test it').click();
    await tour.getByRole('button', { name: 'Show Tests' }).click();
    await editor.page.locator('.test-explorer .monaco-list-row').first().waitFor();
    await editor.page.locator('.test-explorer').getByRole('textbox').pressSequentially('blank');
    await editor.page.locator('.test-explorer').getByText('a blank SEEPROM reads').waitFor();

    await editor.line('sequence read_word').click();
    await editor.command('View: Revert and Close Editor');
    await editor.command('Remove All Breakpoints');
    await editor.command('View: Focus First Editor Group');
    await editor.open('block.spiseq');
  });

  it('restores the panels after Reload Window', async () => {
    await becomes(frontTabs, ['block.spiseq', 'SPI Bus']);
    const reloaded = editor.page.waitForEvent('load');
    await editor.command('Developer: Reload Window');
    await reloaded;
    await (await editor.panel('.welcome')).getByText('lists every frame').waitFor();
    await editor.command('SPI Sequencer: Show Controller');
    await becomes(frontTabs, ['block.spiseq', 'SPI Controller']);
    await editor.panel('.codicon-circuit-board');
    await becomes(
      () =>
        editor.page
          .locator('.tab .label-name')
          .allTextContents()
          .then((tabs) => tabs.filter((tab) => tab.startsWith('SPI')).sort()),
      ['SPI Bus', 'SPI Controller'],
    );
  });
});
