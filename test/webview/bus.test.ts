import assert from 'node:assert/strict';
import { manyFrames, SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { lineOf } from '../support/programs';
import { becomes } from '../support/becomes';
import { usePanel, type PanelPage } from './panelPage';
import { sampled } from './sampling';
import { useShownRuns } from './shownRun';

const PROGRAM = `${SEEPROM_PRELUDE}
routine main
    program(0x100, "boot")
    load command(5)
    send 0x02, be(0, 3), 1
    engine 1
    poke 0x20, x"C3 5A 01 80"
    fetch(0x20)
    print "done"
end`;

describe('the bus view', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('bus', (opened) => (panel = opened));

  const tree = () => panel.page.getByRole('tree');
  const summaries = () => panel.page.locator('.entry .summary').allTextContents();
  const row = (text: string) => panel.page.getByRole('treeitem').filter({ hasText: text });
  const chosen = async () => (await panel.active()).locator('.summary').textContent();
  const count = (text: string) => panel.page.getByText(text, { exact: true }).waitFor();

  async function finish(source = PROGRAM) {
    const run = await launch(source, { breakAt: ['"done"'] });
    await run.resume('continue');
    await tree().waitFor();
    return run;
  }

  async function waveform() {
    const path = (name: string) => panel.page.locator(`.signal.${name} path`).getAttribute('d');
    const [cs, sck, mosi, miso] = await Promise.all(['cs', 'sck', 'mosi', 'miso'].map(path));
    return sampled({ cs, sck, mosi, miso });
  }

  it('lists decoded frames, folds polls, and marks a refused command with the reason', async () => {
    await finish();
    assert.deepEqual(await summaries(), [
      'WREN',
      'WRITE 0x000100, 4 bytes',
      'RDSR: busy, WEL',
      'RDSR: ready',
      'WRITE 0x000000, 1 byte',
      'READ 0x000020, 4 bytes',
    ]);
    await count('10 frames');
    assert.equal(await row('RDSR: busy').locator('.repeats').textContent(), '×5');
    assert.match(await row('READ 0x').textContent(), /^5,\d{3}\.\d us\s*engine 1/);
    assert.match(await panel.page.locator('.refused').textContent(), /WRITE 0x000000.*WREN/);

    await row('RDSR: busy').locator('.twisty').click();
    assert.equal(await row('RDSR: busy').count(), 6);
  });

  it('filters by text, and to the frames with a problem', async () => {
    await finish();
    await panel.press('Control+f');
    await panel.page.keyboard.type('write 0x');
    await becomes(summaries, ['WRITE 0x000100, 4 bytes', 'WRITE 0x000000, 1 byte']);
    await panel.button('Only frames with a problem').click();
    await becomes(summaries, ['WRITE 0x000000, 1 byte']);
    await panel.page.locator('.problem').getByText('write-not-enabled').waitFor();
    await panel.page.getByPlaceholder('Filter').fill('READ 0x');
    await panel.page.getByText('Nothing passes the filter.').waitFor();
  });

  it("draws a waveform that decodes to the frame's bytes, under its opcodes", async () => {
    await finish();
    assert.deepEqual(await waveform(), { mosi: '03000020ffffffff', miso: '00000000c35a0180' });
    assert.deepEqual(await labels('.opcode'), ['shift_n1 4', 'shift_n2 4']);
    assert.equal((await labels('.miso')).join(' '), '00 00 00 00 C3 5A 01 80');

    await panel.page.getByRole('application', { name: 'Waveform' }).focus();
    await panel.press('+', '+', '+', 'End');
    await becomes(async () => /^(01,)?80$/.test(String(await labels('.miso'))), true);
    await panel.press('0');
    await becomes(async () => (await labels('.miso')).length, 8);
    await panel.page.locator('.plot').hover({ position: { x: 1, y: 80 } });
    await panel.page.mouse.wheel(0, -400);
    await becomes(async () => /^03,00(,00)?$/.test(String(await labels('.mosi'))), true);
  });

  it("goes to a frame's statement and a shift's opcode, by mouse and by keyboard", async () => {
    const { program: path } = await finish();
    const opens = async (text: string) =>
      assert.deepEqual((await panel.next('openSource')).source, {
        path,
        line: lineOf(PROGRAM, text),
        text: PROGRAM.split('\n')[lineOf(PROGRAM, text) - 1].trim(),
      });
    await panel.page.locator('.opcode').last().click();
    await opens('shift_n2 length');
    await row('WREN').first().click();
    await opens('send 0x06');
    await panel.press('ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter');
    assert.equal(await chosen(), 'shift_n1 8');
    await opens('shift_n1 length');
    await panel.press('ArrowLeft', 'ArrowLeft', 'ArrowDown');
    assert.equal(await chosen(), 'RDSR: busy, WEL');
  });

  const labels = (lane: string) => panel.page.locator(`.plot ${lane} text`).allTextContents();
  const measured = () => panel.page.locator('.measurement [aria-live]').textContent();

  it('labels the command, the address and the data of a frame', async () => {
    await finish();
    assert.deepEqual(await labels('.field'), ['READ', 'address: 0x000020', 'data in: 4 bytes']);
    await row('WRITE 0x000100').click();
    await becomes(() => labels('.field'), ['WRITE', 'address: 0x000100', 'data out: 4 bytes']);
  });

  it('shows the whole run, measures its write cycle, and zooms to a frame that is clicked', async () => {
    await finish();
    await panel.button('Show the whole run').click();
    await becomes(() => labels('.write-cycle'), ['write cycle, 5 ms']);
    assert.deepEqual((await panel.page.locator('.lane-names span').allTextContents()).slice(0, 3), [
      'engine 1',
      'engine 2',
      'busy',
    ]);
    const { x, y, width } = (await panel.page.locator('.write-cycle rect').boundingBox())!;
    await panel.page.mouse.click(x + 3, y + 9);
    await panel.page.keyboard.down('Shift');
    await panel.page.mouse.click(x + width - 4, y + 9);
    await panel.page.keyboard.up('Shift');
    await becomes(measured, 'Δ 5 ms');

    await panel.page.mouse.move(x + width, y + 40);
    await panel.page.mouse.down();
    await panel.page.mouse.move(x + width / 2, y + 40, { steps: 3 });
    await panel.page.mouse.up();
    await becomes(async () => /^Δ 2\.[45]\d* ms$/.test((await measured())!), true);

    await panel.page.locator('.plot .frame', { hasText: 'RDSR: busy' }).nth(1).click();
    await becomes(chosen, 'RDSR: busy, WEL');
    await becomes(() => labels('.mosi'), ['05', 'FF']);
  });

  it('measures from edge to edge by keyboard', async () => {
    await finish();
    await panel.page.locator('.plot').focus();
    await panel.press('a', 'b');
    await becomes(measured, 'Δ 12.722 us');
    await panel.press('Shift+ArrowLeft', 'Shift+ArrowLeft');
    await becomes(measured, 'Δ 9.541 us');
    await panel.press('Escape');
    await becomes(measured, 'Click the waveform to measure.');
  });

  it('goes back to a cursor, and to the chosen frame', async () => {
    const run = await finish();
    await panel.page.locator('.plot .miso .values text').nth(6).click();
    await panel.button('Go back to here').click();
    await row('still selected').waitFor();
    assert.equal(await run.where(), 'query[2]');

    await panel.button('Remove the cursors').click();
    await row('WRITE 0x000100').click();
    await panel.button('Go back to here').click();
    await becomes(summaries, ['WREN']);
    assert.equal(await run.where(), 'command[0]');
    assert.equal(await run.memory(0x100, 1), '\xff');
    await run.resume('continue');
    await count('10 frames');
  });

  it('loses the frames that a step back takes back, and all of them on a restart', async () => {
    const run = await finish();
    await run.resume('stepBack');
    await count('9 frames');
    assert.equal(await chosen(), 'WRITE 0x000000, 1 byte');
    await run.resume('restart');
    await panel.page.getByText('No frame yet.').waitFor();
  });

  it('shows a frame that has not ended', async () => {
    const run = await launch(PROGRAM, { breakAt: ['shift_n2 length'] });
    await run.resume('continue');
    await row('still selected').waitFor();
    assert.deepEqual(await waveform(), { mosi: '05', miso: '00' });
  });

  it('offers the engines that have frames for export', async () => {
    await finish();
    await panel.button('Export').click();
    assert.deepEqual((await panel.next('exportVcd')).engines, [1, 2]);
  });

  it('unfolds an access into its chip-op words and FSI frames', async () => {
    await finish(`.via sbefifo ${SEEPROM_PRELUDE}
    routine main
        enable()
        write mm, 0x1234
        print "done"
    end`);
    await panel.page.getByLabel('List').selectOption('FSI accesses');
    await becomes(chosen, 'write mm 0x0000000000001234');
    await tree().press('ArrowRight');
    assert.match(await row('put SCOM').textContent(), /SBE →.*0000A202/);
    await row('00001234').filter({ hasText: 'SBE' }).waitFor();
    await panel.press('ArrowRight', 'ArrowRight', 'ArrowRight');
    assert.match(await (await panel.active()).textContent(), /FSI →.*frame \d+/);
  });

  it('opens on an OCC poll, which unfolds into chip-ops, and those into FSI frames', async () => {
    await finish(`.include <occ>
    routine main
        print text(occ_hwmon("temp1_input"))
        print "done"
    end`);
    assert.deepEqual(await summaries(), ['command 0x00 (poll), sequence 1']);
    await tree().press('ArrowRight');
    await count('5 accesses');
    assert.deepEqual((await summaries()).slice(1, 4), [
      'put SRAM 0xFFFFD000, 8 bytes',
      'put SRAM attention, 8 bytes',
      'get SRAM 0xFFFFE000, 8 bytes',
    ]);
    await panel.press('ArrowRight', 'ArrowRight');
    await row('0000A404').filter({ hasText: 'put SRAM' }).waitFor();
    await panel.press('ArrowRight', 'ArrowRight', 'ArrowRight');
    assert.match(await (await panel.active()).textContent(), /FSI →/);
  });

  it('holds 100,000 frames in a page of rows', async function () {
    this.timeout(300_000);
    const run = await launch(manyFrames(100_000));
    await run.resume('continue');
    await count('100000 frames');
    assert.equal(await chosen(), 'READ 0x01869F, 0 bytes');
    await tree().evaluate((list) => (list.scrollTop = list.scrollHeight / 2));
    await row('READ 0x00C350').click();
    await becomes(async () => (await waveform()).mosi, '0300c350');
    await panel.press('Home');
    assert.equal(await chosen(), 'READ 0x000000, 0 bytes');
    assert.ok((await summaries()).length < 40);
  });
});
