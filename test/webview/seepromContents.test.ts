import assert from 'node:assert/strict';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { becomes } from '../support/becomes';
import { sampleChip } from '../support/images';
import { usePanel, type PanelPage } from './panelPage';
import { goTo, marked, selects, showsMemory } from './seepromPage';
import { useShownRuns } from './shownRun';

const [ONE_BAD_BIT, TWO_BAD_BITS] = [0x900, 0x1200];

describe('what the SEEPROM panel knows of the contents', () => {
  let panel: PanelPage;
  let run;
  const launch = useShownRuns(() => panel);
  usePanel('seeprom', (opened) => (panel = opened));
  beforeEach(async () => {
    const image = sampleChip();
    image[ONE_BAD_BIT] ^= 0x01;
    image[TWO_BAD_BITS] ^= 0x03;
    run = await launch('routine main\n    print "ready"\nend\n', { image });
  });

  const shows = (text: string | RegExp) => panel.page.getByText(text).first().waitFor();
  const chipHolds = (address: number, bytes: Uint8Array) =>
    becomes(
      async () => [...(await run.bytes()).subarray(address, address + bytes.length)],
      [...bytes],
    );

  it('selects a section from the outline, and names what a selection is in', async () => {
    await panel.page.getByRole('treeitem', { name: '.loader_text' }).click();
    await selects(panel, '0x00201–0x005D5');
    await goTo(panel, 0x3007a);
    await shows('primary VPD › VINI › SN = "YLSIM0000001"');
  });

  it('marks the bad words on the map, and goes round them', async () => {
    await shows('1 uncorrectable and 1 correctable');
    const title = await panel.page.locator('.map .uncorrectable').getAttribute('title');
    assert.match(title, /1 correctable word, 1 uncorrectable word/);
    for (const range of ['0x00900–0x00908', '0x01200–0x01208', '0x00900–0x00908']) {
      await panel.button('Next bad word').click();
      await selects(panel, range);
    }
    assert.deepEqual(await marked(panel, 'bad'), [ONE_BAD_BIT]);
  });

  it('corrects the word with one bad bit in the chip, and nothing else', async () => {
    await panel.button('Correct all').click();
    await shows(/words: 1 uncorrectable$/);
    const expected = sampleChip();
    expected[TWO_BAD_BITS] ^= 0x03;
    assert.ok((await run.bytes()).equals(expected));
  });

  it('keeps the check byte right, and types on past it', async () => {
    const address = 0x909;
    const chip = sampleChip();
    await panel.button('ECC view').click();
    await panel.button('Keep the check byte').click();
    await goTo(panel, (address / 9) * 8 + 7);
    await panel.page.keyboard.type('aabb');
    const data = [
      ...chip.subarray(address, address + 7),
      0xaa,
      0xbb,
      ...chip.subarray(address + 10, address + 17),
    ];
    await chipHolds(address, addCheckBytes(Uint8Array.from(data)));
  });

  it('compares the chip with a file, in both directions', async () => {
    const bytes = Buffer.from(sampleChip()).toString('base64');
    await panel.post({ type: 'comparison', name: 'good.bin', bytes });
    await shows('Against good.bin: 2 bytes differ, in 2 places');
    await panel.button('Previous difference').click();
    await selects(panel, '0x01200');
    await panel.button('Next difference').click();
    await selects(panel, '0x00900');
    await panel.button('Correct all').click();
    await shows('1 byte differs');
  });

  it('starts again with a loaded image, until that is undone', async () => {
    const loaded = new Uint8Array(SEEPROM_BYTES).fill(0x5a);
    const launched = await run.bytes();
    await run.editor.load({ engine: 2, select: 1, space: 'array' }, loaded);
    await run.editor.undo();
    await run.resume('restart');
    await showsMemory(panel, launched);

    await run.editor.load({ engine: 2, select: 1, space: 'array' }, loaded);
    await run.resume('restart');
    await showsMemory(panel, loaded);
    assert.ok((await run.bytes()).equals(loaded));
  });
});
