// From the installed .vsix to the bytes in the panel, as a new user goes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Locator } from 'playwright-core';
import { inProject, TOUR } from '../../scripts/lib/paths';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const LINES = readFileSync(inProject(TOUR), 'utf8').split('\n');

/** The number of the first line with this statement in a sequence. */
function lineOf(sequence: string, statement: string) {
  const start = LINES.indexOf(`sequence ${sequence}`);
  return LINES.findIndex((line, index) => index > start && line.trim() === statement) + 1;
}

const WRITE_STARTS = lineOf('write_40', 'shift_n1 4');
const READ_BACK = lineOf('read_word', 'shift_n2 9');

describe('the firmware tour, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const underline = () => editor.page.locator('.squiggly-error').first();

  before(needsServedEditor);
  before(async () => (editor = await Workbench.start({ folder: inProject('examples') })));
  after(() => editor?.stop());

  it('underlines a mistake as it is typed', async () => {
    await editor.open(basename(TOUR));
    await editor.goTo(lineOf('command', 'deselect'));
    await editor.press('Home', 'Shift+End');
    await editor.type('desel');
    const mistake = editor.line('desel').filter({ hasNotText: 'deselect' });
    const top = async (shown: Locator) => (await shown.boundingBox())!.y;
    await becomes(async () => (await top(underline())) - (await top(mistake)), 0);
  });

  it('mends it with a completion', async () => {
    await editor.press('Escape', 'Control+Space');
    await editor.page.locator('.suggest-widget .focused', { hasText: 'deselect' }).waitFor();
    await editor.press('Tab');
    await underline().waitFor({ state: 'detached' });
  });

  it('stops at a breakpoint on an opcode after F5, with no launch.json', async () => {
    await editor.setBreakpoint(READ_BACK);
    await editor.setBreakpoint(WRITE_STARTS);
    await editor.press('F5');
    await editor.stoppedAt(WRITE_STARTS);
    await editor.page.locator('.debug-call-stack').getByText('write_40[1]').waitFor();
  });

  it('shows the write in the SEEPROM panel after continuing past it', async () => {
    await editor.command('SPI Sequencer: Show SEEPROM');
    const panel = editor.webview().locator('body');
    await panel.filter({ hasText: /(FF\s*){8}/ }).waitFor();
    assert.doesNotMatch((await panel.textContent())!, /XIP\sSEPM/);

    await editor.command('Debug: Continue');
    await editor.stoppedAt(READ_BACK);
    await panel.filter({ hasText: /XIP\sSEPM/ }).waitFor();
  });
});
