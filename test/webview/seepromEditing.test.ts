import assert from 'node:assert/strict';
import { SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { becomes } from '../support/becomes';
import { usePanel, type PanelPage } from './panelPage';
import { cell, drawnBytes, goTo, marked, selects } from './seepromPage';
import { useShownRuns } from './shownRun';

const PROGRAM = `${SEEPROM_PRELUDE}
routine main
    poke 0x200, [x"12 34", "boot", x"12 34"]
    poke 0x900, ecc("first word, then more...")
    print "ready"
    program(0x204, "!")
    print "written"
end`;

describe('working in the SEEPROM panel', () => {
  let panel: PanelPage;
  let run;
  const launch = useShownRuns(() => panel);
  usePanel('seeprom', (opened) => (panel = opened));
  beforeEach(async () => {
    run = await launch(PROGRAM, { breakAt: ['"ready"'] });
    await run.resume('continue');
    await goTo(panel, 0x200);
  });

  const simulatorHolds = (digits: string) =>
    becomes(async () => (await run.bytes()).toString('hex', 0x200, 0x204), digits);
  const field = (label: string) => panel.page.getByLabel(label);
  const type = (text: string) => panel.page.keyboard.type(text);

  it('labels the focused cell with its address and value, and lets Tab leave', async () => {
    await panel.press('ArrowRight');
    assert.match(await (await panel.active()).getAttribute('aria-label'), /^0x00201: 0x34/);
    const focused = () => panel.page.locator(':focus').getAttribute('aria-label');
    assert.equal(await focused(), 'The array of engine 2');
    await panel.press('Tab');
    assert.equal(await focused(), 'Big-endian value');
    await panel.press('Shift+Tab', 'Shift+Tab');
    assert.match(await focused(), /^Map of the memory/);
  });

  it('moves and selects by keyboard, and stays inside the memory', async () => {
    await panel.press('Shift+ArrowDown', 'Shift+End');
    await selects(panel, '0x00200–0x0021F');
    await panel.press('Escape');
    await selects(panel, '0x0021F');
    await panel.press('Control+End', 'ArrowRight', 'ArrowDown', 'PageDown');
    await selects(panel, '0x7FFFF');
    await panel.press('Control+Home', 'ArrowLeft', 'PageUp', 'Shift+ArrowRight');
    await selects(panel, '0x00000–0x00001');
    await panel.press('Control+a');
    await selects(panel, '0x00000–0x7FFFF');
  });

  it('selects by dragging', async () => {
    await cell(panel, 0x211).dragTo(cell(panel, 0x203));
    await selects(panel, '0x00203–0x00211');
  });

  it('refuses an address that is none, and says what it takes', async () => {
    await goTo(panel, 0x80000);
    await panel.says('from 0 to 0x7FFFF');
    await selects(panel, '0x00200');
  });

  it('edits hex and text, cancels half a byte, and undoes and redoes', async () => {
    await panel.press('a');
    assert.equal(await cell(panel, 0x200).textContent(), 'A_');
    await panel.press('Escape');
    await type('c0DE');
    await panel.press('Enter');
    await type('Z');
    await simulatorHolds('c0de5a6f');
    await panel.press('Control+z', 'Control+z');
    await simulatorHolds('c034626f');
    await panel.press('Control+y');
    await simulatorHolds('c0de626f');
    await becomes(() => cell(panel, 0x201).textContent(), 'DE');
  });

  it('does not undo over what the program has written since', async () => {
    await goTo(panel, 0x204);
    await panel.press('Shift+ArrowRight');
    await field('Big-endian value').fill('0011');
    await panel.press('Enter');
    await panel.page.getByRole('grid').focus();
    await becomes(() => cell(panel, 0x205).textContent(), '11');
    await run.resume('next');
    await run.resume('next');
    await panel.press('Control+z');
    await panel.says('Kept 1 byte that the program has written');
    await becomes(() => cell(panel, 0x205).textContent(), '74');
    assert.equal(await cell(panel, 0x204).textContent(), '21');
  });

  it('pastes bytes, but not past the end', async () => {
    const paste = (text: string) =>
      panel.page.getByRole('grid').evaluate((grid, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', pasted);
        grid.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, text);
    await paste('{ 0xAA, 0xBB, 0xCC }');
    await simulatorHolds('aabbcc6f');
    await panel.press('Control+End');
    await paste('01 02');
    await panel.says('1 byte more than fits');
  });

  it('reads 12 34 as 0x1234 and 0x3412, and retyping either changes nothing', async () => {
    await panel.press('Shift+ArrowRight');
    for (const [label, shown] of [
      ['Big-endian value', '0x1234'],
      ['Little-endian value', '0x3412'],
    ]) {
      assert.equal(await field(label).inputValue(), shown);
      await field(label).fill(shown);
      await panel.press('Enter');
      assert.deepEqual((await panel.next('write')).bytes, [0x12, 0x34]);
    }
    await field('Little-endian value').fill('0x10000');
    await panel.press('Enter');
    await panel.says('fits 2 bytes');
    await field('Little-endian value').fill('BEEF');
    await panel.press('Enter');
    await simulatorHolds('efbe626f');
  });

  it('copies in the order of memory, in three forms', async () => {
    await panel.press('Shift+ArrowRight', 'Control+c');
    assert.equal((await panel.next('copy')).text, '12 34');
    await panel.button('Copy as a C array').click();
    assert.equal((await panel.next('copy')).text, '{ 0x12, 0x34 }');
    await panel.button('Copy as a byte string').click();
    assert.equal((await panel.next('copy')).text, 'x"12 34"');
  });

  it('finds bytes and text by keyboard', async () => {
    await panel.press('Control+f');
    await type('12 34\n');
    await selects(panel, '0x00200–0x00201');
    await panel.press('Enter');
    await selects(panel, '0x00206–0x00207');
    await panel.press('Control+f');
    await type('boot\n');
    await selects(panel, '0x00202–0x00205');
    await type('s\n');
    await panel.says('not here');
    await panel.press('Escape', 'ArrowRight');
    await selects(panel, '0x00203');
  });

  it('lays out ECC words, and judges them as bits are flipped', async () => {
    await panel.button('ECC view').click();
    await goTo(panel, 0x808);
    await selects(panel, '0x00909');
    const row = panel.page.getByRole('row').filter({ has: cell(panel, 0x909) });
    assert.deepEqual(await row.getByRole('rowheader').allTextContents(), ['00808', '00909']);
    const verdict = async () => (await row.locator('.aside').textContent()).trim();
    assert.equal(await verdict(), 'clean');
    await panel.button('Flip bit 0x10').click();
    await becomes(verdict, 'correctable');
    assert.deepEqual(await marked(panel, 'bad'), [0x909]);
    await panel.button('Flip bit 0x01').click();
    await becomes(verdict, 'uncorrectable');
    assert.equal((await run.bytes())[0x909], 'r'.charCodeAt(0) ^ 0x11);

    await panel.page.getByRole('grid').press('Control+End');
    assert.ok((await drawnBytes(panel)).has(0x7ffff));
  });

  it('stops the run at a data breakpoint on the selection, and takes it away', async () => {
    await panel.press('Shift+End');
    await panel.button('Break on a write').click();
    await becomes(async () => (await marked(panel, 'watched')).length, 16);
    assert.equal(await run.resume('continue'), 'data breakpoint');
    await becomes(() => cell(panel, 0x204).textContent(), '21');
    await panel.button('Remove the breakpoint on write 0x00200–0x0020F').click();
    await becomes(() => marked(panel, 'watched'), []);
  });

  it('lists a data breakpoint of another memory, and goes there', async () => {
    await panel.button('Break on a read').click();
    await panel.page.getByLabel('Chip', { exact: true }).selectOption({ label: 'Engine 0' });
    await panel.button('Select the breakpoint on read 0x00200 in seeprom:2').click();
    await becomes(async () => (await marked(panel, 'watched')).length, 1);
  });

  it('keeps the check byte and the verdict in sight in a narrow ECC view', async () => {
    await panel.page.setViewportSize({ width: 340, height: 720 });
    await panel.page.getByRole('button', { name: /ECC/ }).click();
    const icon = panel.page.locator('.aside .codicon').first();
    await becomes(async () => {
      const { x, width } = (await icon.boundingBox())!;
      return x + width <= 340;
    }, true);
  });

  it('draws 8 bytes a row where 16 do not fit', async () => {
    await panel.page.setViewportSize({ width: 360, height: 720 });
    await becomes(() => panel.page.getByRole('grid').getAttribute('aria-rowcount'), '65536');
    await cell(panel, 0x208).waitFor();
    const overflow = (grid) => grid.scrollWidth - grid.clientWidth;
    assert.equal(await panel.page.getByRole('grid').evaluate(overflow), 0);
  });
});
