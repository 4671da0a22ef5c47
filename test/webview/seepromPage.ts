// The SEEPROM panel as a user reads and works it.
import { hexDigits } from '../../server/src/hardware/notation';
import { becomes } from '../support/becomes';
import type { PanelPage } from './panelPage';

export function cell(panel: PanelPage, address: number) {
  return panel.page.locator(`#byte-${address}`);
}

/** Every byte that is drawn, by address. */
export async function drawnBytes({ page }: PanelPage) {
  const cells = await page
    .locator('[data-column=hex]')
    .evaluateAll((all) => all.map((each) => [Number(each.dataset.address), each.textContent]));
  return new Map(cells as [number, string][]);
}

/** Waits until all that is drawn is what this memory holds. */
export async function showsMemory(panel: PanelPage, memory: Uint8Array) {
  await cellsExist(panel);
  const wrong = async () =>
    [...(await drawnBytes(panel))].filter(([at, digits]) => digits !== hexDigits(memory[at], 2));
  await becomes(wrong, []);
}

function cellsExist({ page }: PanelPage) {
  return page.getByRole('gridcell').first().waitFor();
}

/** The drawn addresses that carry a mark. */
export function marked({ page }: PanelPage, mark: string) {
  return page
    .locator(`[data-column=hex].${mark}`)
    .evaluateAll((all) => all.map((each) => Number(each.dataset.address)).sort((a, b) => a - b));
}

export async function goTo(panel: PanelPage, address: number) {
  await cellsExist(panel);
  await panel.press('Control+g');
  await panel.page.keyboard.type(address.toString(16));
  await panel.press('Enter');
}

export function selects(panel: PanelPage, range: string) {
  return becomes(() => panel.page.locator('.inspector b').textContent(), range);
}
