import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { becomes } from '../support/becomes';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const RAW = `routine main
    write seq, 0x1131411000000000
    write tdr, 0x0500000000000000
    print read(rdr)
end
`;

// One story: each test goes on from where the one before left the editor.
describe('working with the panels in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: { 'block.spiseq': READ_BLOCK, 'raw.spiseq': RAW },
      // These are VS Code's defaults, which a new user has.
      settings: { 'workbench.editor.revealIfOpen': false },
    });
  });
  after(() => editor?.stop());

  /** The page of the panel that has this element. */
  async function panel(selector: string) {
    let found = -1;
    await becomes(async () => {
      const count = await editor.page.locator('iframe.webview.ready').count();
      for (let i = 0; i < count; i++) {
        if (await editor.webview(i).locator(selector).count()) found = i;
      }
      return found >= 0;
    }, true);
    return editor.webview(found);
  }
  const controller = () => panel('.controller');
  const headline = async (text: string) =>
    (await controller()).getByRole('heading', { name: text }).waitFor();
  const slot = async (index: number) => (await controller()).locator(`#slot-${index}`);
  const frontTabs = () =>
    editor.page.locator('.editor-group-container .tab.active .label-name').allTextContents();
  const debug = (action: string) =>
    editor.page
      .locator('.debug-toolbar')
      .getByLabel(new RegExp(`^${action}`))
      .click();
  const breakpoints = () => editor.page.locator('.debug-breakpoints .breakpoint .name');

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
    await debug('Step Into');
    await headline('Next: select 1');
    assert.deepEqual(await frontTabs(), [walkthrough, program, 'SPI Controller']);
    await tour.getByRole('button', { name: 'Show Bus' }).click();
    await debug('Step Into');
    await (await panel('.toolbar')).getByText('still selected').waitFor();
    assert.deepEqual(await frontTabs(), [walkthrough, program, 'SPI Bus']);
    await debug('Stop');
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
    await (await panel('.welcome')).getByText('lists every frame').waitFor();
    await editor.command('SPI Sequencer: Show Controller');
    await becomes(frontTabs, ['block.spiseq', 'SPI Controller']);
    await panel('.codicon-circuit-board');
    await becomes(
      () =>
        editor.page
          .locator('.tab .label-name')
          .allTextContents()
          .then((tabs) => tabs.filter((tab) => tab.startsWith('SPI')).sort()),
      ['SPI Bus', 'SPI Controller'],
    );
  });

  it("goes to a slot's line, and stops at a breakpoint from its margin", async () => {
    await editor.open('block.spiseq');
    await editor.setBreakpoint(lineOf(READ_BLOCK, 'pace'));
    await editor.press('F5');
    await headline('Stalled at the pacing gate');
    await (await slot(1)).click();
    await editor.command('View: Focus First Editor Group');
    const position = `Ln ${lineOf(READ_BLOCK, 'shift_n1 4')},`;
    await editor.page.locator('.statusbar').getByText(position).waitFor();

    await (await slot(3)).locator('.margin').click();
    await (await slot(3)).locator('.margin.enabled').waitFor();
    await debug('Continue');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'bne_inc1'));
    await headline('Next: bne_inc1 2');
  });

  it('shows the session that is stepped, when there are two', async () => {
    await editor.open('raw.spiseq');
    await editor.setBreakpoint(3);
    await editor.command('SPI Sequencer: Debug Program');
    const footer = (await controller()).locator('footer');
    await footer.getByText('raw.spiseq').waitFor();
    for (const name of ['block.spiseq', 'raw.spiseq', 'block.spiseq', 'raw.spiseq']) {
      const session = editor.page.locator('.debug-call-stack .session', { hasText: name });
      await session.hover();
      await session.getByLabel(/^Step Into/).click();
      await footer.getByText(name).waitFor();
    }
  });

  it('breaks on an opcode index where a sequence has no source', async () => {
    await (await slot(3)).click();
    await editor.press('F9');
    await breakpoints().getByText('3', { exact: true }).waitFor();
    const session = editor.page.locator('.debug-call-stack .session', { hasText: 'raw.spiseq' });
    await session.hover();
    await session.getByLabel(/^Continue/).click();
    await headline('Next: deselect');
  });

  it('goes back to a frame of the timeline', async () => {
    await editor.command('SPI Sequencer: Show Bus');
    const bus = await panel('.plot');
    await bus.getByRole('button', { name: 'Go back to here' }).click();
    await bus.getByText('No device has been selected.').waitFor();
    await editor.page.locator('.debug-call-stack .stack-frame').getByText('seq[0]').waitFor();
  });

  it("loses the SEEPROM panel's data breakpoints to Remove All Breakpoints", async () => {
    await editor.command('SPI Sequencer: Show SEEPROM');
    const seeprom = await panel('#byte-4');
    await seeprom.locator('#byte-4').click();
    await seeprom.getByRole('button', { name: 'Break on a write' }).click();
    await seeprom.locator('.watches').waitFor();
    await breakpoints().getByText('write seeprom:2 0x4').waitFor();
    await editor.command('Remove All Breakpoints');
    await seeprom.locator('.watches').waitFor({ state: 'detached' });
  });
});
