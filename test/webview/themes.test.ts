import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { READ_BLOCK } from '../dap/debugging';
import { SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { becomes } from '../support/becomes';
import { sampleChip } from '../support/images';
import { contrasts } from './contrast';
import { THEME_NAMES, usePanel, type PanelPage } from './panelPage';
import { cell, goTo } from './seepromPage';
import { useShownRuns } from './shownRun';

const PROGRAM = `${SEEPROM_PRELUDE}
routine main
    program(0, "old")
    fetch(8)
    enable()
    program(16, "new")
    load command(5)
    send 0x02, be(0, 3), 1
end`;

/** Switches the theme under the live page, as the editor does. */
async function isReadableInEveryTheme(panel: PanelPage, samples: string[]) {
  const papers = new Set();
  for (const theme of THEME_NAMES) {
    await panel.theme(theme);
    const all = await contrasts(panel.page);
    const missing = samples.filter((sample) => !all.some(({ text }) => text.includes(sample)));
    const faint = all.filter(({ ratio }) => !(ratio >= 4.5));
    assert.deepEqual({ theme, missing, faint }, { theme, missing: [], faint: [] });
    papers.add(
      await panel.page.evaluate(
        'getComputedStyle(document.body).background + getComputedStyle(document.body).color',
      ),
    );
  }
  assert.equal(papers.size, THEME_NAMES.length);
}

describe('the SEEPROM panel in the four default themes', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('seeprom', (opened) => (panel = opened));
  beforeEach(async () => {
    const run = await launch(PROGRAM, { breakAt: ['program(16'] });
    await run.resume('continue');
    await run.resume('next');
    await goTo(panel, 18);
    await panel.press('Shift+ArrowRight', 'Shift+ArrowRight');
    await panel.page.locator('.recent.selected').first().waitFor();
  });

  it('has text of at least 4.5:1', async () => {
    await panel.page.locator('summary').click();
    await isReadableInEveryTheme(panel, ['00010', '0F', '6E', 'FF', 'WEL', 'Find', 'Paused']);
    await panel.button('ECC view').click();
    await isReadableInEveryTheme(panel, ['logical', 'erased']);
  });

  it('keeps a long outline off the grid in a narrow column', async () => {
    await panel.page.setViewportSize({ width: 600, height: 520 });
    await launch(PROGRAM, { image: sampleChip() });
    const outline = (await panel.page.locator('.outline:not(.empty)').boundingBox())!;
    assert.ok(outline.height <= 181, `The outline is ${outline.height} pixels high.`);
  });

  it('tells its marks apart by more than colour', async () => {
    const shape = (address: number) =>
      cell(panel, address).evaluate((element) => {
        const { fontWeight, textDecorationLine, textDecorationStyle, boxShadow } =
          getComputedStyle(element);
        const edges = boxShadow.replace(/\w+\(.*?\)/g, '');
        return [fontWeight, textDecorationLine, textDecorationStyle, edges].join();
      });
    const marks = { plain: 4, changed: 0, read: 8, recent: 16, recentSelected: 18, selected: 19 };
    const shapes = await Promise.all(Object.values(marks).map(shape));
    assert.equal(new Set(shapes).size, shapes.length);
  });
});

describe('the bus view in the four default themes', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('bus', (opened) => (panel = opened));

  it('has text of at least 4.5:1', async () => {
    const run = await launch(PROGRAM);
    await run.resume('continue');
    await panel.page.locator('.problem').waitFor();
    await panel.page.getByRole('tree').focus();
    await isReadableInEveryTheme(panel, ['WRITE', 'engine 2', '×', 'shift_n1', 'MOSI', 'address']);
    await panel.page.locator('.plot').focus();
    await panel.press('w', 'a', 'b');
    await isReadableInEveryTheme(panel, ['write cycle', 'Δ', 'Whole run']);
  });
});

describe('the Controller view in the four default themes', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('controller', (opened) => (panel = opened));

  it('has text of at least 4.5:1, and fits a narrow column', async () => {
    await panel.page.setViewportSize({ width: 260, height: 720 });
    const run = await launch(READ_BLOCK, { breakAt: ['shift_n1', '    pace', 'bne_inc1'] });
    for (const headline of ['Next:', 'Stalled', 'pass 1 of 2']) {
      await run.resume('continue');
      await isReadableInEveryTheme(panel, [headline, 'TDR', 'MOSI', 'gate', 'Lock', 'dummy']);
      const overflow = await panel.page
        .locator('.parts')
        .evaluate((parts) => parts.scrollWidth - parts.clientWidth);
      assert.equal(overflow, 0);
    }
  });

  it('reaches from the slots to RDR in the column above the Debug Console', async () => {
    await panel.page.setViewportSize({ width: 360, height: 508 });
    const run = await launch(readFileSync(inProject('client/media/newProgram.spiseq'), 'utf8'), {
      breakAt: ['deselect'],
    });
    await run.resume('continue');
    const rdr = (await panel.page.locator('.rdr.full').boundingBox())!;
    const footer = (await panel.page.locator('footer').boundingBox())!;
    assert.ok(rdr.y + rdr.height <= footer.y, `RDR ends at ${rdr.y + rdr.height}.`);
    await panel.page.getByRole('listbox').press('PageDown');
    await becomes(
      async () => (await panel.page.locator('.sharing').boundingBox())!.y < rdr.y,
      true,
    );
  });
});
