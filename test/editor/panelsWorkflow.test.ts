import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const RAW = `routine main
    write clock, read(clock) | 1 << 33  ; no ECC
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

  const controller = () => editor.panel('.controller');
  const headline = async (text: string) =>
    (await controller()).getByRole('heading', { name: text }).waitFor();
  const slot = async (index: number) => (await controller()).locator(`#slot-${index}`);
  const breakpoints = () => editor.page.locator('.debug-breakpoints .breakpoint .name');

  it("goes to a slot's line, and stops at a breakpoint from its margin", async () => {
    await editor.open('block.spiseq');
    await editor.setBreakpoint(lineOf(READ_BLOCK, 'pace'));
    await editor.press('F5');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'pace'));
    await editor.command('SPI Sequencer: Show Controller');
    await headline('Stalled at the pacing gate');
    await (await slot(1)).click();
    await editor.command('View: Focus First Editor Group');
    const position = `Ln ${lineOf(READ_BLOCK, 'shift_n1 4')},`;
    await editor.page.locator('.statusbar').getByText(position).waitFor();

    await (await slot(3)).locator('.margin').click();
    await (await slot(3)).locator('.margin.enabled').waitFor();
    await editor.debug('Continue');
    await editor.stoppedAt(lineOf(READ_BLOCK, 'bne_inc1'));
    await headline('Next: bne_inc1 2');
  });

  it('shows the session that is stepped, when there are two', async () => {
    await editor.open('raw.spiseq');
    await editor.setBreakpoint(lineOf(RAW, 'write tdr'));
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
    const bus = await editor.panel('.plot');
    await bus.getByRole('button', { name: 'Go back to here' }).click();
    await bus.getByText('No frame yet.').waitFor();
    const session = editor.page.locator('.debug-call-stack .session', { hasText: 'raw.spiseq' });
    await session.getByText('Paused after going back').waitFor();
  });

  it("loses the SEEPROM panel's data breakpoints to Remove All Breakpoints", async () => {
    await editor.command('SPI Sequencer: Show SEEPROM');
    const seeprom = await editor.panel('#byte-4');
    await seeprom.locator('#byte-4').click();
    await seeprom.getByRole('button', { name: 'Break on a write' }).click();
    await seeprom.locator('.watches').waitFor();
    await breakpoints().getByText('write seeprom:2 0x4').waitFor();
    await editor.command('Remove All Breakpoints');
    await seeprom.locator('.watches').waitFor({ state: 'detached' });
  });
});
