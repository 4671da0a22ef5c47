import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { READ_BLOCK } from '../dap/debugging';
import { SEEPROM_PRELUDE } from '../dap/panelsPrograms';
import { needs, scenarioFolder } from '../drive/support';
import { usePanel, type PanelPage } from './panelPage';
import { useShownRuns } from './shownRun';

describe('the Controller view', () => {
  let panel: PanelPage;
  const launch = useShownRuns(() => panel);
  usePanel('controller', (opened) => (panel = opened));

  const text = async (selector: string) =>
    (await panel.page.locator(selector).allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim();
  const register = async (name: string) =>
    `${await text(`.${name} .fill`)}: ${await text(`.${name} .marked`)}`;
  const picture = async () => ({
    headline: await text('h1'),
    slot: await text('.slot-row[aria-current=true] .opcode'),
    gate: await text('.gate'),
    loop: await text('#slot-3 .note'),
    tdr: await register('tdr'),
    rdr: await register('rdr'),
    step: await text('.pacing [aria-current=step]'),
  });

  async function stoppedAt(source: string, ...breakAt: string[]) {
    const run = await launch(source, { breakAt });
    await run.resume('continue');
    return run;
  }

  it('follows a paced read through its stalls, and back again', async () => {
    const run = await stoppedAt(READ_BLOCK, 'shift_n1', '    pace', 'return recv');
    assert.deepEqual(await picture(), {
      headline: 'Next: shift_n1 4',
      slot: 'shift_n1 4',
      gate: 'pacing gate: closed',
      loop: '2 passes',
      tdr: 'full: 03 00 01 00',
      rdr: 'empty: 00 00 00 00 00 00 00 00',
      step: 'shift_n1 sends the command.',
    });

    await run.resume('continue');
    const atGate = await picture();
    assert.deepEqual(
      [atGate.headline, atGate.slot, atGate.gate, atGate.loop],
      ['Stalled at the pacing gate', 'shift_n2 8', 'pacing gate: closed', 'pass 1 of 2'],
    );
    assert.match(atGate.step, /^The host writes a dummy word/);
    assert.equal(await text('.cure'), 'Freed by any write to TDR: pace.');
    assert.equal(await text('.device'), 'SEEPROM READ 0x000100 0 bytes');
    assert.equal(await text('.lines'), 'select 1 MOSI 03 00 01 00 MISO 00 00 00 00');

    await run.resume('continue');
    const { headline, gate, loop, rdr } = await picture();
    assert.deepEqual(
      [headline, gate, loop, rdr],
      ['Stalled: RDR is full', 'pacing gate: open', 'pass 2 of 2', 'full: 53 69 78 74 65 65 6E 20'],
    );
    assert.equal(await text('.register.awaited h2'), 'RDR');

    await run.resume('reverseContinue');
    assert.deepEqual(await picture(), atGate);
  });

  it('draws an arc from each branch to its target', async () => {
    await stoppedAt(READ_BLOCK, '    pace');
    const arc = (await panel.page.locator('.arcs path').boundingBox())!;
    const slotAt = (y: number) =>
      panel.page.evaluate(
        (top) => document.elementFromPoint(100, top)!.closest('.slot-row')!.id,
        y,
      );
    assert.deepEqual(
      [await slotAt(arc.y + 6), await slotAt(arc.y + arc.height - 3)],
      ['slot-2', 'slot-3'],
    );
  });

  it('opens a slot and sets its breakpoint, by mouse and by keyboard', async () => {
    await stoppedAt(READ_BLOCK, '    pace');
    const asked = async (type: 'openSlot' | 'toggleBreakpoint') => {
      const { engine, index } = await panel.next(type);
      return [engine, index];
    };
    await panel.press('Tab', 'Tab', 'ArrowDown', 'F9', 'Home', 'Enter');
    assert.deepEqual(await asked('toggleBreakpoint'), [2, 3]);
    assert.deepEqual(await asked('openSlot'), [2, 0]);
    await panel.page.locator('#slot-4 .margin').click();
    await panel.page.locator('#slot-1').click();
    assert.deepEqual(await asked('toggleBreakpoint'), [2, 4]);
    assert.deepEqual(await asked('openSlot'), [2, 1]);

    await panel.post({ type: 'slotBreakpoints', breakpoints: [[], [], ['none', 'enabled']] });
    const name = 'Slot 1, shift_n1 4, sends 4 bytes, breakpoint enabled';
    await panel.page.getByRole('option', { name }).waitFor();
  });

  it('follows the engine in use, unless one is chosen', async () => {
    const source = `${SEEPROM_PRELUDE}
routine main
    enable()
    load command(5)
    send 0x02, be(0, 3), 1
    engine 4
    print "done"
end`;
    await stoppedAt(source, '"done"');
    assert.equal(await text('.sharing dd'), 'free none: always the processor');
    await panel.page.getByLabel('Engine').selectOption('Engine 2');
    await panel.page.getByText('WRITE 0x000000').waitFor();
    assert.match(await text('.busy'), /^busy for (5|4\.9\d+) ms$/);
  });

  it('says who holds the lock, and which side has the wires', async () => {
    const source = `.via fsi2spi
routine main
    write config, 1 << 63
    print "done"
end`;
    await stoppedAt(source, '"done"');
    assert.match(await text('.sharing dd'), /^held by Hostboot \(master 9\), which is this driver/);
    assert.equal(await text('.switch .on'), 'BMC (FSI)');
  });

  it('says where the opcodes before the first `load` come from', async () => {
    await launch(READ_BLOCK);
    assert.equal(await text('.sequence-name'), 'power-on');
    assert.match(await text('.explanation'), /power-on opcodes, until load puts/);
  });

  it('follows a log, and names no statement in its advice', async () => {
    const log = readFileSync(inProject('test/formats/data/drivers/unpaced.dmesg'), 'utf8');
    const settings = { program: undefined, log: 'boot.log' };
    const run = await launch(log, { name: 'boot.log', settings });
    await run.breakAt(22);
    await run.resume('continue');
    assert.equal(await text('h1'), 'Stalled: RDR is full');
    assert.equal(await text('.cure'), 'Freed by a read of RDR.');
    assert.equal(await text('.sequence-name'), '0x113448E210000000');
    assert.equal(await text('.switch .on'), 'BMC (FSI)');
  });

  it('follows a C driver', async function () {
    needs(this, 'gcc', 'addr2line', 'ps');
    const cwd = scenarioFolder();
    const settings = { program: undefined, command: './scenarios', args: ['first_word'], cwd };
    const run = await launch('', { settings });
    await run.breakOn('seq[2]');
    await run.resume('continue');
    assert.match(await text('h1'), /^Next: shift_n2/);
    assert.match(await text('.device'), /^SEEPROM READ/);
    assert.doesNotMatch(await text('.pacing'), /\(pace\)|\.n2/);
  });

  for (const [seq, headline, why] of [
    ['0x3100000000000000', 'Halted on shift_n1 1', /No device is selected/],
    ['0x1141000000000000', 'Halted on shift_n2 1', /must come between/],
    ['0x1300000000000000', 'Halted on select 3', /no select line with the mask 3/],
    ['0x11E9000000000000', 'Halted on bne_inc1 9', /the last slot is 7/],
    ['0x1131610000000000', 'Stuck: RDR is empty', /Put a receive before it/],
    ['0x1131310000000000', 'Stalled: TDR is empty', /Freed by a write to TDR/],
  ] as const) {
    it(`explains why ${seq} stands still`, async () => {
      const source = `routine main
    let value = int(peek(0, 1)) & 0 | ${seq}
    write seq, value
    write tdr, 0x05 << 56
    print "done"
end`;
      await stoppedAt(source, '"done"');
      assert.equal(await text('h1'), headline);
      assert.match(await text('.explanation'), why);
      assert.equal(await text('.sequence-name'), seq);
    });
  }
});
