import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const sample = (name: string) => readFileSync(join(__dirname, '../formats/data', name), 'utf8');

// One story: each test goes on from where the one before left the editor.
describe('a register log in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: {
        'writes.dmesg': sample('sessions/no-write-poll.log'),
        'two.log': sample('sessions/two-processors.log'),
        'bad-word.qtest': sample('drivers/bad-word.qtest'),
        '.vscode/launch.json': JSON.stringify({
          configurations: [
            { type: 'spiseq', request: 'launch', name: 'Bad word', log: 'bad-word.qtest' },
          ],
        }),
      },
    });
  });
  after(() => editor?.stop());

  const choose = (label: string) =>
    editor.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  const debug = (action: string) =>
    editor.page
      .locator('.debug-toolbar')
      .getByLabel(new RegExp(`^${action}`))
      .click();

  async function debugLog(name: string) {
    await editor.open(name);
    await editor.command('SPI Sequencer: Debug Register Log');
    await choose('The active editor');
  }

  it('stops at its first access, with every finding underlined', async () => {
    await debugLog('writes.dmesg');
    await editor.stoppedAt(2);
    await editor.page.locator('.squiggly-warning').first().waitFor();
    await editor.page.locator('[id="status.problems"] [aria-label*="Warnings: 2"]').waitFor();
  });

  it('says what the value on each line means', async () => {
    await editor
      .line('1131100000000000')
      .filter({ hasText: /select\s1,\sshift_n1\s1,\sdeselect/ })
      .first()
      .waitFor();
  });

  it('runs to a breakpoint on one of its lines, and shows the bus and the chip', async () => {
    await editor.setBreakpoint(22);
    await debug('Continue');
    await editor.stoppedAt(22);
    await debug('Show Bus');
    await editor.webview(0).getByRole('tree').getByText('WRITE 0x030000').waitFor();
  });

  it('steps back', async () => {
    await debug('Show SEEPROM');
    await editor.webview(1).getByText('Busy with a write').waitFor();
    await debug('Step Back');
    await editor.stoppedAt(21);
  });

  it('steps into the opcodes that a line starts', async () => {
    await debug('Step Over');
    await editor.stoppedAt(22);
    await debug('Step Into');
    await editor.page.locator('.debug-call-stack').getByText('seq[0]').waitFor();
    await editor.line('sequence seq').waitFor();
  });

  it('stops at a breakpoint on an opcode', async () => {
    await editor.command('View: Focus First Editor Group');
    await editor.setBreakpoint(4);
    await debug('Continue');
    await editor.page.locator('.debug-call-stack').getByText('seq[2]').waitFor();
  });

  it('asks which processor, if it has several', async () => {
    await debug('Stop');
    await editor.sessionEnded();
    await editor.command('View: Close All Editors');
    await debugLog('two.log');
    await choose('processor 1');
    await editor.stoppedAt(11);
  });

  it('takes a breakpoint in a file named .log, which VS Code itself refuses', async () => {
    await editor.setBreakpoint(12);
    await editor.page.locator('.debug-breakpoints').getByText('two.log').waitFor();
  });

  it('starts from launch.json, and stops at an error', async () => {
    await debug('Stop');
    await editor.sessionEnded();
    await editor.press('F5');
    await editor.stoppedAt(11);
    await editor.page.locator('.exception-widget').getByText('ECC uncorrectable').waitFor();
    await editor.page.locator('.debug-variables').getByText('Sequencer', { exact: true }).waitFor();
  });

  it('decodes the line at the cursor, with no question', async () => {
    await debug('Stop');
    await editor.sessionEnded();
    await editor.open('bad-word.qtest');
    await editor.goTo(12);
    await editor.command('SPI Sequencer: Decode Register Value');
    await editor.page.locator('.tab.active', { hasText: 'status 0x' }).waitFor();
    await editor.line('uncorrectable').first().waitFor();
  });
});
