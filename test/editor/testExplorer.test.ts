import fs from 'node:fs';
import path from 'node:path';
import { becomes } from '../support/becomes';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const PROGRAM = `sequence query
    select 1
    shift_n1 1
    shift_n2 5
    deselect
end

routine identify(times)
    load query
    send 0x9F
    if times > 1
        print "never"
    end
    return recv(5)
end

test "the id is right"
    expect identify(1) == x"29 CC 00 01 00"
end

test "the id is wrong"
    expect identify(1) == x"29 CC 00 02 00"
end

routine main
    print identify(1)
end
`;

describe('the Test Explorer, in the real editor', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      files: { 'id.spiseq': PROGRAM, 'closed/far.spiseq': 'test "far away"\nend\n' },
    });
    await editor.open('id.spiseq');
  });
  after(() => editor?.stop());

  const row = (label: string | RegExp) =>
    editor.page.locator('.test-explorer').getByRole('treeitem', { name: label });

  it('runs the tests of all files, before the Testing view has been opened', async () => {
    await editor.page.locator('.testing-run-glyph').nth(1).waitFor();
    await editor.command('Test: Run All Tests');
    await editor.page.locator('.codicon-testing-failed-icon.testing-run-glyph').waitFor();
    await editor.command('Testing: Focus on Test Explorer View');
    await row(/far\.spiseq \(Passed\)/).waitFor();
    await row(/id\.spiseq \(Failed\)/).click();
    await editor.press('ArrowRight');
    await row(/the id is wrong \(Failed\)/).waitFor();
    await row(/the id is right \(Passed\)/).waitFor();
  });

  it('shows expected against actual, at the failing line', async () => {
    await editor.open('id.spiseq');
    await editor.goTo(22);
    await editor.command('Test: Peek Output');
    const peek = editor.page.locator('.test-output-peek');
    await peek
      .locator('.editor.original .view-line', { hasText: /29.CC.00.02.00/ })
      .first()
      .waitFor();
    await peek
      .locator('.editor.modified .view-line', { hasText: /29.CC.00.01.00/ })
      .first()
      .waitFor();
    await editor.press('Escape');
  });

  it('gives coverage of statements, opcodes and branches, but not of main', async () => {
    await editor.command('Test: Run All Tests with Coverage');
    await editor.page.getByRole('treeitem', { name: /id\.spiseq coverage/ }).waitFor();
    await editor.open('id.spiseq');
    const marked = (kind: string) =>
      editor.page.locator(`.margin-view-overlays .coverage-deco-${kind}`);
    await editor.goTo(1);
    await marked('miss').first().waitFor();
    const lines = async (kind: string) =>
      (await marked(kind).allInnerTexts()).map(Number).sort((a, b) => a - b);
    // Line 11 ran, but only one way.
    await becomes(() => lines('miss'), [11, 12]);
    await becomes(() => lines('hit'), [2, 3, 4, 5, 9, 10, 11, 14]);
  });

  it('debugs a test, which stops at its failure', async () => {
    await editor.goTo(21);
    await editor.command('Test: Debug Test at Cursor');
    await editor.stoppedAt(22);
    await editor.command('Debug: Stop');
    await editor.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await editor.command('Testing: Focus on Test Explorer View');
    await row(/the id is wrong \(Failed\)/).waitFor();
  });

  it('lists and runs the tests of an untitled program, until that is closed', async () => {
    await editor.command('SPI Sequencer: New Program');
    await editor.command('Testing: Focus on Test Explorer View');
    await row(/Untitled-1/).waitFor();
    await editor.command('Test: Run Tests in Current File');
    await row(/Untitled-1 \(Passed\)/).waitFor();
    await editor.command('View: Revert and Close Editor');
    await row(/Untitled-1/).waitFor({ state: 'detached' });
  });

  it('follows files that come and go', async () => {
    await editor.command('Testing: Focus on Test Explorer View');
    const file = path.join(editor.folder, 'more.spiseq');
    fs.writeFileSync(file, 'test "another"\nend\n');
    await editor.command('Test: Refresh Tests');
    await row(/more\.spiseq/).waitFor();
    fs.rmSync(file);
    await editor.command('Test: Refresh Tests');
    await row(/more\.spiseq/).waitFor({ state: 'detached' });
  });
});
