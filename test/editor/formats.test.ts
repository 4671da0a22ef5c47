import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const DRIVER = `#include <stdint.h>

#define WRITE_ENABLE 0x1131000000000000ULL
#define TPM_READ     0x1034416248E41000ULL
#define LAST_STATUS  0x0204020200000000ULL
`;

describe('a firmware engineer in their own files', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    const trace = readFileSync(join(__dirname, '../formats/data/qemu-trace.log'));
    editor = await Workbench.start({ files: { 'driver.c': DRIVER, 'boot é.log': trace } });
  });
  after(() => editor?.stop());

  async function choose(label: string) {
    await editor.page
      .locator('.quick-input-list .monaco-list-row', { hasText: label })
      .first()
      .click();
  }

  it('sees the mistake in a constant, and opens it as a program', async () => {
    await editor.open('driver.c');
    await editor.goTo(3, 28);
    const hover = editor.page.locator('.monaco-hover:visible', { hasText: 'SPI sequence' });
    // The extension may still be starting.
    while (!(await hover.isVisible())) {
      await editor.command('Show or Focus Hover');
      await hover.waitFor({ timeout: 5000 }).catch(() => undefined);
    }
    await hover.filter({ hasText: /shift_n1\s1.*missing-deselect/s }).waitFor();
    await hover.getByText('Open as a program').click();
    await editor.line('sequence disassembled').waitFor();
  });

  it('decodes the value at the cursor, after a typing mistake', async () => {
    await editor.open('driver.c');
    await editor.goTo(5, 28);
    await editor.command('SPI Sequencer: Decode Register Value');
    await choose('status');
    const input = editor.page.getByPlaceholder('0x8001001000000000');
    await becomes(() => input.inputValue(), '0x0204020200000000ULL');
    await input.fill('0x02O4');
    await editor.press('Enter');
    await editor.page
      .locator('.quick-input-message', { hasText: 'not a register value' })
      .waitFor();
    await input.fill('02040202 00000000');
    await editor.press('Enter');
    await editor.line('harmless').first().waitFor();
  });

  it('imports the log in the active editor', async () => {
    await editor.open('boot é.log');
    await editor.command('SPI Sequencer: Import Register Log');
    await choose('The active editor');
    await editor.line('sequence read_id').waitFor();
  });

  it('is told what a log looks like', async () => {
    await editor.open('driver.c');
    await editor.command('SPI Sequencer: Import Register Log');
    await choose('The active editor');
    await editor.page.locator('.monaco-dialog-box', { hasText: 'No line is an access' }).waitFor();
  });
});
