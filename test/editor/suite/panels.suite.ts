import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeAll, eventually, open } from './support';

describe('the panels', () => {
  before(closeAll);
  after(closeAll);

  it('open once each, together, beside the program', async () => {
    await open('firmware_tour.spiseq');
    const labels = () =>
      vscode.window.tabGroups.all.map(({ tabs }) => tabs.map((tab) => tab.label));
    for (const [command, label] of [
      ['spiseq.showSeeprom', 'SEEPROM'],
      ['spiseq.showBus', 'SPI Bus'],
      ['spiseq.showSeeprom', 'SEEPROM'],
    ]) {
      await vscode.commands.executeCommand(command);
      await eventually(
        label,
        () => vscode.window.tabGroups.activeTabGroup.activeTab?.label === label,
      );
    }
    assert.deepEqual(labels(), [['firmware_tour.spiseq'], ['SEEPROM', 'SPI Bus']]);
  });
});
