// Looking at a stopped run: Variables and Watch, the Disassembly view, and the Debug Console.
import assert from 'node:assert/strict';
import { becomes } from '../support/becomes';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const PROGRAM = `.device stub

sequence words
    .count1 1
    select 1
next:
    shift_n1 8
    bne_inc1 next
    deselect
end

sequence byte
    select 1
    shift_n1 1
    deselect
end

routine main
    load words
    send be(1, 8), be(2, 8)
    load byte
    send 3
    print "sent"
end
`;

describe('inspecting a run, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const row = (view: string, name: RegExp) =>
    editor.page.locator(view).getByRole('treeitem', { name });
  const colourOf = (text: string) =>
    editor.printed(text).evaluate((element) => getComputedStyle(element).color);

  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({ files: { 'two.spiseq': PROGRAM } });
    await editor.open('two.spiseq');
  });
  after(() => editor?.stop());

  it('logs the word that a stalled shift goes on to send', async () => {
    await editor.goTo(lineOf(PROGRAM, 'shift_n1 8'));
    await editor.command('Debug: Add Logpoint...');
    await editor.page.locator('.breakpoint-widget .monaco-editor.focused').waitFor();
    await editor.page.keyboard.insertText('pass {loop1} sends {tdr}');
    await editor.press('Enter');
    await editor.page.locator('.glyph-margin-widgets .codicon-debug-breakpoint-log').waitFor();
    await editor.press('F5');
    await editor.printed('pass 0x1 sends 0x0000000000000002').waitFor();
  });

  it('prints success in the plain colour', async () => {
    assert.equal(await colourOf('Finished after'), await colourOf('sent'));
    await editor.sessionEnded();
  });

  it('adds a field of a register to Watch', async () => {
    await editor.setBreakpoint(lineOf(PROGRAM, 'bne_inc1'));
    await editor.press('F5');
    await editor.stoppedAt(lineOf(PROGRAM, 'bne_inc1'));
    await row('.debug-variables', /Scope Sequencer/).click();
    await row('.debug-variables', /Scope Registers/).click();
    await row('.debug-variables', /^status,/).click();
    await row('.debug-variables', /^RDR full,/).click({ button: 'right' });
    await editor.choose('Add to Watch');
    await row('.debug-watch', /^status\.rdr_full, value 0/).waitFor();
  });

  it('keeps the arrow of the Disassembly view on the opcode, from sequence to sequence', async () => {
    const marked = async () => {
      const rows = editor.page.locator('.disassembly-view .monaco-list-row');
      const arrow = editor.page.locator('.codicon-debug-stackframe');
      const texts = await rows.filter({ has: arrow }).locator('.instruction').allInnerTexts();
      return texts.map((text) => text.trim().replace(/\s+/g, ' '));
    };
    await editor.command('Open Disassembly View');
    await becomes(marked, ['0x0102 E1 bne_inc1 1']);
    await editor.command('Debug: Step Over');
    await becomes(marked, ['0x0101 38 shift_n1 8']);
    await editor.command('Remove All Breakpoints');
    await editor.command('Add Function Breakpoint');
    await editor.page.locator('.debug-breakpoints input[type=text]').fill('byte:1');
    await editor.press('Enter');
    await editor.command('Debug: Continue');
    await becomes(marked, ['0x0201 31 shift_n1 1']);
    await editor.command('Debug: Step Over');
    await becomes(marked, ['0x0202 10 deselect']);
  });
});
