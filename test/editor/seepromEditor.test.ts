import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeImage, encodeImage } from '../../server/src/formats/image';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { becomes } from '../support/becomes';
import { sampleChip } from '../support/images';
import { selects } from '../webview/seepromPage';
import { EDITOR_TIMEOUT_MS, needsServedEditor, Workbench } from './harness/workbench';

const PART_NUMBER = 0x30070;
const [ONE_BAD_BIT, TWO_BAD_BITS] = [0x900, 0x1200];

function wornChip() {
  const chip = sampleChip();
  chip[ONE_BAD_BIT] ^= 0x01;
  chip[TWO_BAD_BITS] ^= 0x03;
  return chip;
}

const LISTING = `$ xxd chip.bin | head -2
00000000: 424f 4f54 0000 0000 0000 0000 0000 0000  BOOT............
00000010: 6c61 7374                                last
$
`;

// One story: each test goes on from where the one before left the editor.
describe('the SEEPROM Editor, in an untrusted workspace', function () {
  this.timeout(EDITOR_TIMEOUT_MS);
  this.bail(true);
  let editor: Workbench;
  before(needsServedEditor);
  before(async () => {
    editor = await Workbench.start({
      untrusted: true,
      settings: { 'files.hotExit': 'onExitAndWindowClose' },
      files: {
        'worn.seeprom': wornChip(),
        'good.hex': encodeImage(sampleChip(), 'good.hex'),
        'listing.txt': LISTING,
        'words.txt': '0000000 0f00 ba17\n0000004\n',
        'damaged.seeprom': ':0400000001020304F3\n:00000001FF\n',
      },
    });
    await editor.page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  });
  after(() => editor?.stop());

  const page = () => editor.webview();
  const onDisk = (name: string) => readFileSync(join(editor.folder, name));
  const inExplorer = (name: string) => editor.page.getByRole('treeitem', { name, exact: true });
  const isDirty = (expected: boolean) =>
    becomes(() => editor.page.locator('.tab.active.dirty').isVisible(), expected);
  const shows = (text: string | RegExp) => page().getByText(text).first().waitFor();
  const startsWith = (text: string) =>
    becomes(async () => (await page().locator('.text').first().textContent()).slice(0, 4), text);

  /** In a browser, VS Code writes it a moment after an edit, and cannot do so as the page closes. */
  function hasBackup() {
    const files = readdirSync(editor.home, { recursive: true, withFileTypes: true });
    return files.some((file) => file.isFile() && /workspaceStorage.*spiseq/.test(file.parentPath));
  }

  async function chooseFile(name: string) {
    const input = editor.page.locator('.quick-input-box input');
    await becomes(async () => (await input.inputValue()).startsWith(editor.folder), true);
    await input.fill(join(editor.folder, name));
    await input.press('Enter');
  }

  async function closeAll() {
    await editor.command('View: Close All Editors');
    await becomes(() => editor.page.locator('iframe.webview').count(), 0);
  }

  async function openFromMenu(name: string) {
    await closeAll();
    await inExplorer(name).click({ button: 'right' });
    await editor.choose('Open in SEEPROM Editor');
  }

  it('opens a .seeprom file by default, and selects a keyword from the outline', async () => {
    await inExplorer('worn.seeprom').dblclick();
    await page().getByRole('treeitem', { name: '.loader_text' }).waitFor();
    await page().getByRole('tree').press('End');
    await page().getByRole('treeitem', { name: 'PN' }).click();
    await selects({ page: page() }, '0x3006D–0x30076');
    await shows('primary VPD › VINI › PN');
  });

  it('goes to a bad word, and corrects what it can as one edit', async () => {
    await shows('1 uncorrectable and 1 correctable');
    await editor.press('F8');
    await selects({ page: page() }, '0x00900–0x00908');
    await page().getByRole('button', { name: 'Correct all' }).click();
    await shows(/words: 1 uncorrectable$/);
    await isDirty(true);
  });

  it('undoes and redoes one edit at a time, by key and by command', async () => {
    await editor.press('Control+g');
    await editor.type(`${PART_NUMBER.toString(16)}\n5859`);
    await shows('PN = "XYM0001"');
    await editor.press('Control+z');
    await shows('PN = "XIM0001"');
    await editor.command('Undo');
    await shows('PN = "SIM0001"');
    await editor.command('Undo');
    await shows('1 uncorrectable and 1 correctable');
    await isDirty(false);
    await page().getByRole('grid').press('Control+y');
    await shows(/words: 1 uncorrectable$/);
    await shows(/^0x00900/);
  });

  it('saves the same length, and leaves no other file behind', async () => {
    const files = readdirSync(editor.folder);
    await editor.press('Control+s');
    await isDirty(false);
    const expected = sampleChip();
    expected[TWO_BAD_BITS] ^= 0x03;
    assert.ok(onDisk('worn.seeprom').equals(expected));
    assert.deepEqual(readdirSync(editor.folder), files);
  });

  it('compares with a file in another format', async () => {
    await page().getByRole('button', { name: 'Compare with a file' }).click();
    await chooseFile('good.hex');
    await shows('Against good.hex: 1 byte differs');
    await page().getByRole('button', { name: 'Next difference' }).click();
    await selects({ page: page() }, '0x01200');
  });

  it('saves under a new name, in the format of its extension, and goes on showing bytes', async () => {
    await editor.command('File: Save As...');
    await chooseFile('copy.srec');
    await editor.page.locator('.tab.active', { hasText: 'copy.srec' }).waitFor();
    const { format, bytes } = decodeImage(onDisk('copy.srec'), SEEPROM_BYTES);
    assert.equal(format, 'srec');
    assert.ok(onDisk('worn.seeprom').equals(bytes));
    await shows('Motorola S-record');
    await becomes(() => editor.page.locator('.tab .label-name').allTextContents(), ['copy.srec']);
  });

  it('does so for a binary file too, which VS Code cannot show as text', async () => {
    await editor.command('File: Save As...');
    await chooseFile('copy.bin');
    await shows('raw binary');
    await becomes(() => editor.page.locator('.tab .label-name').allTextContents(), ['copy.bin']);
    assert.ok(onDisk('worn.seeprom').equals(onDisk('copy.bin')));
  });

  it("opens a listing from the Explorer's menu, and saves it as that listing", async () => {
    await openFromMenu('listing.txt');
    await startsWith('BOOT');
    await page().locator('#byte-0').click();
    await editor.type('52');
    await isDirty(true);
    await editor.press('Control+s');
    await isDirty(false);
    const expected = LISTING.replace('424f', '524f').replace('BOOT', 'ROOT');
    assert.equal(onDisk('listing.txt').toString(), expected);
  });

  it('keeps an unsaved edit through a reload, and reverts it', async () => {
    await editor.type('49');
    await startsWith('RIOT');
    await isDirty(true);
    await becomes(hasBackup, true);
    await Promise.all([
      editor.page.waitForEvent('load'),
      editor.command('Developer: Reload Window'),
    ]);
    await startsWith('RIOT');
    await isDirty(true);
    await editor.command('File: Revert File');
    await startsWith('ROOT');
    await isDirty(false);
  });

  it('follows the file on the disk, and asks before it overwrites a change there', async () => {
    writeFileSync(join(editor.folder, 'listing.txt'), LISTING);
    await startsWith('BOOT');
    await page().locator('#byte-0').click();
    await editor.type('46');
    await isDirty(true);
    writeFileSync(join(editor.folder, 'listing.txt'), LISTING.replace('head -2', 'head'));
    await editor.press('Control+s');
    await editor.page.getByRole('button', { name: 'Overwrite' }).click();
    await isDirty(false);
    assert.match(onDisk('listing.txt').toString(), /head -2\n00000000: 464f/);
  });

  it('offers both byte orders where a dump does not say, through Open With', async () => {
    await closeAll();
    await inExplorer('words.txt').click({ button: 'right' });
    await editor.choose('Open With...');
    await editor.page.locator('.quick-input-list').getByText('SEEPROM Editor').click();
    await becomes(() => page().locator('#byte-0').textContent(), '00');
    await page()
      .getByRole('button', { name: /Read as.*big-endian/ })
      .click();
    await becomes(() => page().locator('#byte-0').textContent(), '0F');
    assert.equal(await page().getByRole('alert').count(), 0);
  });

  it('names the line at fault in a damaged file, and opens it as text', async () => {
    await closeAll();
    await inExplorer('damaged.seeprom').dblclick();
    await shows(/damaged\.seeprom:1: .*checksum/);
    await page().getByRole('button', { name: 'Open as Text' }).click();
    await editor.line(':0400000001020304F3').waitFor();
  });

  it('opens from the empty SEEPROM panel', async () => {
    await closeAll();
    await editor.command('SPI Sequencer: Show SEEPROM');
    await page().getByRole('button', { name: 'Open an Image' }).click();
    await chooseFile('good.hex');
    await editor.webview(1).getByText('all clean').waitFor();
  });
});
