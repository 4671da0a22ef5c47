import assert from 'node:assert/strict';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { becomes } from '../support/becomes';
import { usePanel, type PanelPage } from './panelPage';
import { cell, drawnBytes, goTo, marked, selects, showsMemory } from './seepromPage';
import { useShownRuns } from './shownRun';

const TWO_WRITES = `${SEEPROM_PRELUDE}
routine main
    program(4, "ab")
    program(5, "CD")
    fetch(3)
    print "done"
end`;

describe('the SEEPROM panel and the run', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('seeprom', (opened) => (panel = opened));
  const equalsSimulator = async (run) => showsMemory(panel, await run.bytes());

  it('says how to start a run when there is none', async () => {
    await panel.post({ type: 'noRun' });
    await panel.page.getByText('press F5').waitFor();
    await panel.button('Start Debugging').click();
    await panel.next('startDebugging');
  });

  it('equals the simulator after a step, a breakpoint, a step back, a write and a restart', async () => {
    const run = await launch(TWO_WRITES, { breakAt: ['fetch(3)'] });
    const holds = async (text: string) => {
      assert.equal((await run.bytes()).toString('latin1', 4, 7), text);
      await equalsSimulator(run);
    };
    await holds('\xff\xff\xff');
    await run.resume('next');
    await holds('ab\xff');
    await run.resume('continue');
    await holds('aCD');
    await run.resume('stepBack');
    await holds('ab\xff');
    await run.ask('writeMemory', { memoryReference: 'seeprom', offset: 6, data: btoa('!') });
    await holds('ab!');
    await run.resume('restart');
    await holds('\xff\xff\xff');
    await becomes(() => marked(panel, 'changed'), []);
  });

  it('equals the simulator after a pause', async () => {
    const run = await launch(`routine main
        let n = 0
        while 1
            let n = n + 1
            poke 0, be(n, 8)
        end
    end`);
    await run.ask('continue', { threadId: 1 });
    await panel.page.getByText('Running at').waitFor();
    await becomes(() => cell(panel, 0).textContent(), '00');
    await run.resume('pause');
    await equalsSimulator(run);
    await panel.page.getByText('Paused at').waitFor();
  });

  it('keeps the final state, and then shows the next run', async () => {
    const run = await launch(TWO_WRITES);
    await run.resume('continue');
    await run.kill();
    await panel.page.getByText('Ended at').waitFor();
    await goTo(panel, 6);
    await becomes(() => cell(panel, 6).textContent(), '44');
    await panel.press('0', '0');
    await panel.says('The run has ended');

    await equalsSimulator(await launch(TWO_WRITES));
  });

  it('gives a byte one mark for what changed or was read, and tells the old value', async () => {
    const run = await launch(TWO_WRITES);
    await run.resume('next');
    await run.resume('next');
    await becomes(() => marked(panel, 'recent'), [5, 6]);
    assert.deepEqual(await marked(panel, 'changed'), [4]);
    assert.equal(
      await cell(panel, 5).getAttribute('title'),
      '0x00005: 0x43, was 0x62 at the last stop, was 0xFF at the start',
    );
    await run.resume('next');
    await becomes(() => marked(panel, 'read'), [3, 4, 5, 6]);
    assert.deepEqual(await marked(panel, 'device'), [7]);
    assert.deepEqual([await marked(panel, 'recent'), await marked(panel, 'changed')], [[], []]);
    assert.match(await cell(panel, 5).getAttribute('title'), /at the start, last read$/);
  });

  it("follows the device's address, until told not to", async () => {
    const run = await launch(`${SEEPROM_PRELUDE}
    routine main
        fetch(0x40000)
        fetch(0x70000)
        print "done"
    end`);
    await run.resume('next');
    await becomes(() => marked(panel, 'device'), [0x40004]);
    await panel.button('Follow').click();
    await run.resume('next');
    await becomes(() => marked(panel, 'device'), []);
    assert.ok((await drawnBytes(panel)).has(0x40004));
  });

  it('goes from change to change, and shows on the map where data is', async () => {
    const run = await launch(`routine main
        poke 0x100, "one"
        poke 0x7FFFE, "xy"
    end`);
    await panel.button('Next change').click();
    await panel.says('Nothing has changed');
    await run.resume('continue');
    await becomes(() => panel.page.locator('.map .data').count(), 2);
    await panel.press('F7');
    await selects(panel, '0x00100–0x00102');
    await panel.press('F7');
    await selects(panel, '0x7FFFE–0x7FFFF');
    await panel.press('Shift+F7');
    await selects(panel, '0x00100–0x00102');
    await panel.page.locator('.map .data').last().click();
    await selects(panel, '0x7FFFE');
  });

  it('shows the status bits and what they protect', async () => {
    const run = await launch(
      `${SEEPROM_PRELUDE}
    routine main
        enable()
        load command(2)
        send 0x01, 0x04
        print "written"
        delay 5 ms
    end`,
      { breakAt: ['"written"'] },
    );
    const setFlags = () => panel.page.locator('.flag').allTextContents();
    const state = async () => (await panel.page.locator('summary').textContent()).trim();
    await becomes(state, 'Ready, writes not enabled');
    await run.resume('continue');
    await becomes(setFlags, ['busy', 'WEL']);
    assert.match(await state(), /^Busy with a write/);
    await run.resume('continue');
    await becomes(setFlags, ['BP']);
    await goTo(panel, 0x60000);
    await becomes(async () => (await marked(panel, 'locked'))[0], 0x60000);
    assert.match(await cell(panel, 0x60000).getAttribute('title'), /protected by BP = 1/);
    await panel.page.locator('summary').click();
    await panel.page.getByRole('row', { name: 'Partition 0 0x00000–0x01FFF open' }).waitFor();
  });

  it("shows the program's engine, another engine, and the security register", async () => {
    const run = await launch(`routine main
        engine 1
        poke 0, "1"
        engine 4
        print "the TPM"
    end`);
    const engine = panel.page.getByLabel('Chip', { exact: true });
    await run.resume('next');
    await becomes(() => engine.inputValue(), '1');
    await run.resume('next');
    await run.resume('next');
    await becomes(() => cell(panel, 0).textContent(), '31');
    await engine.selectOption('Engine 3');
    await becomes(() => cell(panel, 0).textContent(), 'FF');
    await goTo(panel, 0x7ffff);
    await panel.page.getByLabel('Memory', { exact: true }).selectOption('Security register');
    await selects(panel, '0x001FF');
    await goTo(panel, 0);
    await showsMemory(panel, await run.bytes('security:3'));
  });

  it('shows the chip that the program selects, of two on one engine', async () => {
    const run = await launch(`.device seeprom, select = 2
    sequence second
        select 2
        shift_n1 1
        deselect
    end
    routine main
        load second
        send 0x06
        print "sent"
    end`);
    const shown = panel.page.getByLabel('Chip', { exact: true }).locator('option:checked');
    await becomes(() => shown.textContent(), 'Engine 2, select 1');
    await run.resume('next');
    await run.resume('next');
    await becomes(() => shown.textContent(), 'Engine 2, select 2');
  });

  it('draws the right bytes at every boundary of a full chip, in few rows', async () => {
    const image = Uint8Array.from({ length: SEEPROM_BYTES }, (_, address) => 1 + (address % 251));
    await launch('routine main\nprint 1\nend', { image });
    await showsMemory(panel, image);
    const boundaries = [0x100, 0x1000, 0x10000, 0x20000, 0x40000, 0x60000];
    for (const address of [...boundaries, SEEPROM_BYTES - 1]) {
      await panel.page.getByRole('grid').evaluate((grid, share) => {
        grid.scrollTop = share * grid.scrollHeight - 100;
      }, address / SEEPROM_BYTES);
      await cell(panel, address - 1).waitFor();
      await cell(panel, address).waitFor();
      await showsMemory(panel, image);
      assert.ok((await panel.page.locator('.slot').count()) < 50);
    }
  });

  it('shows memory and names as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    await launch(`test "${markup}"\nprint 1\nend`, { image: Buffer.from(markup), test: markup });
    await panel.page.locator('footer').getByText(markup).waitFor();
    const text = await panel.page.locator('.text').allTextContents();
    assert.ok(text.join('').startsWith(markup));
    assert.equal(await panel.page.locator('img').count(), 0);
  });

  it('runs no script and loads nothing but its own', async () => {
    const refused = await panel.page.evaluate(async () => {
      const directives: string[] = [];
      document.body.insertAdjacentHTML('beforeend', '<img src="data:," onerror="window.ran = 1">');
      await new Promise<void>((resolve) =>
        document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
          if (directives.push(effectiveDirective) === 2) resolve();
        }),
      );
      return directives;
    });
    assert.deepEqual(refused.sort(), ['img-src', 'script-src-attr']);
    await becomes(() => panel.faults.length, 2);
    panel.faults.length = 0;
  });
});
