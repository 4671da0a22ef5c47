// The example's C driver, for someone who has only the .vsix and a compiler.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { needs } from '../drive/support';
import { becomes } from '../support/becomes';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const EXAMPLE = inProject('examples', 'driver');
const DRIVER = readFileSync(`${EXAMPLE}/seeprom.c`, 'utf8');
const PUT = lineOf(DRIVER, 'spiseq_putscom(');

// One story: each test goes on from where the one before left the editor.
describe('a C driver, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const frames = () =>
    editor.page.locator('.debug-call-stack .stack-frame > .label').allTextContents();
  const problems = () => editor.page.locator('.markers-panel .monaco-list-row');

  async function breakOn(name: string) {
    await editor.command('Remove All Breakpoints');
    await editor.command('Add Function Breakpoint');
    await editor.page.locator('.debug-breakpoints input[type=text]').fill(name);
    await editor.press('Enter');
    await editor.page.locator('.debug-breakpoints').getByText(name, { exact: true }).waitFor();
  }

  before(needsServedEditor);
  before(async function () {
    needs(this, 'cc', 'make', 'addr2line');
    editor = await Workbench.start({ folder: EXAMPLE });
    await editor.open('seeprom.c');
  });
  after(() => editor?.stop());

  it('builds on F5, and stops at a breakpoint on a C line', async () => {
    await editor.setBreakpoint(lineOf(DRIVER, 'TRY(start(SEQ_WRITE'));
    await editor.press('F5');
    await editor.stoppedAt(PUT);
    await becomes(frames, ['put', 'start', 'write_page', 'seeprom_write', 'main']);
  });

  it('stops at an opcode index, with the C lines under it and the Controller view beside it', async () => {
    await breakOn('3');
    await editor.debug('Continue');
    await becomes(frames, ['seq[3]', 'put', 'write_page', 'seeprom_write', 'main']);
    await editor.command('SPI Sequencer: Show Controller');
    await (await editor.panel('.controller')).getByText('bne_inc1').first().waitFor();
  });

  it('stops where a SEEPROM byte is written, and steps back to before that', async () => {
    await editor.command('SPI Sequencer: Show SEEPROM');
    await breakOn('write seeprom:2 0x100');
    await editor.debug('Continue');
    await editor.page.getByText('SEEPROM 0x000100 written').first().waitFor();
    const seeprom = await editor.panel('#byte-256');
    const firstByte = () => seeprom.locator('#byte-256').textContent();
    await becomes(firstByte, '53');
    await editor.debug('Step Back');
    await becomes(firstByte, 'FF');
  });

  it('shows the frames on the bus, and the output', async () => {
    await editor.command('Remove All Breakpoints');
    await editor.command('SPI Sequencer: Show Bus');
    await editor.debug('Continue');
    await editor.sessionEnded();
    await (await editor.panel('.plot')).getByText('WRITE 0x0001F0').first().waitFor();
    await editor.command('Debug Console: Focus on Debug Console View');
    await editor.printed('The header reads back.').waitFor();
  });

  it('leaves the finding in the Problems view, with its callers', async () => {
    await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
    await problems()
      .filter({ hasText: 'page-wrap' })
      .filter({ hasText: `Ln ${PUT},` })
      .waitFor();
    assert.equal(await problems().filter({ hasText: 'Called from here' }).count(), 3);
  });

  it('gets the finding from a task too, through the problem matcher', async () => {
    await editor.command('Tasks: Run Task');
    await editor.page.locator('.quick-input-list').getByText('Check the driver').click();
    await editor.page
      .locator('[id="status.problems"]')
      .getByLabel(/Warnings: 2/)
      .waitFor();
    await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
    await becomes(
      () =>
        problems()
          .filter({ hasText: `Ln ${PUT},` })
          .count(),
      2,
    );
  });
});
