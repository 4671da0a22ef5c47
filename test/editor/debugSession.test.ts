// A debug session from start to end: starting it, changing its files, and looking at it.
import assert from 'node:assert/strict';
import { READ_BLOCK } from '../dap/debugging';
import { becomes } from '../support/becomes';
import { lineOf } from '../support/programs';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const TWO_SEQUENCES = `.device stub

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

const FILES = {
  'two.spiseq': TWO_SEQUENCES,
  'block.spiseq': READ_BLOCK,
  'other.spiseq': 'routine main\n    print "other"\nend\n',
  'includes.spiseq': '.include "lib/broken.spiseq"\nroutine main\n    helper()\nend\n',
  'lib/broken.spiseq': '; One name is misspelt.\nroutine helper\n    print nothing\nend\n',
  'tests.spiseq': 'test "alone"\nend\n',
};

describe('a debug session, in the editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  const activeTab = () =>
    editor.page.locator('.editor-group-container.active .tab.active').innerText();
  const notice = (text: string) => editor.page.locator('.notifications-toasts').getByText(text);
  const oldText = () => editor.page.locator('.statusbar').getByText(/Old text of .* is running/);
  const row = (view: string, name: RegExp) =>
    editor.page.locator(view).getByRole('treeitem', { name });
  const colourOf = (text: string) =>
    editor.printed(text).evaluate((element) => getComputedStyle(element).color);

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
    await editor.sessionEnded();
  });

  it('logs the word that a stalled shift goes on to send', async () => {
    await editor.open('two.spiseq');
    await editor.goTo(lineOf(TWO_SEQUENCES, 'shift_n1 8'));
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
    await editor.setBreakpoint(lineOf(TWO_SEQUENCES, 'bne_inc1'));
    await editor.press('F5');
    await editor.stoppedAt(lineOf(TWO_SEQUENCES, 'bne_inc1'));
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
