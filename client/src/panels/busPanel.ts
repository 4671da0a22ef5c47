import * as path from 'node:path';
import * as vscode from 'vscode';
import { GO_BACK } from '../../../server/src/protocol/debugging';
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import type { FromBus } from './messages';
import { Panel } from './panel';
import type { Runs } from './runs';
import { saveVcd } from './saving';
import { openSource, suggestedFile } from './sources';

export class BusPanel extends Panel<FromBus> {
  constructor(extensionUri: vscode.Uri, runs: Runs) {
    super('bus', 'SPI Bus', extensionUri, runs);
  }

  protected relevant({ fresh, status, bus }: PanelUpdate): PanelUpdate {
    return { fresh, status, bus };
  }

  protected handle(message: FromBus): Promise<void> {
    switch (message.type) {
      case 'openSource':
        return openSource(message.source);
      case 'exportVcd':
        return this.exportVcd(message.engines);
      case 'goBack':
        return this.goBack(message.moment);
    }
  }

  private async goBack(moment: number): Promise<void> {
    const run = this.runs.shown;
    if (!run?.isLive) throw new Error('The run has ended, so it cannot go back.');
    await run.ask(GO_BACK, { moment });
  }

  private async exportVcd(engines: number[]): Promise<void> {
    const frames = this.runs.shown?.frames ?? [];
    const engine = await chooseEngine(engines);
    if (engine === undefined) return;
    const file = await vscode.window.showSaveDialog({
      title: `Export the bus of engine ${engine}`,
      defaultUri: suggestedFile(`engine${engine}.vcd`),
      filters: { 'Value Change Dump': ['vcd'] },
    });
    if (!file) return;
    const name = path.basename(file.fsPath);
    await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Writing ${name}` },
      () => saveVcd(file.fsPath, engine, frames),
    );
    this.post({ type: 'notice', text: `Saved ${name}.`, isError: false });
  }
}

async function chooseEngine(engines: number[]): Promise<number | undefined> {
  if (engines.length === 1) return engines[0];
  const choice = await vscode.window.showQuickPick(
    engines.map((engine) => ({ label: `Engine ${engine}`, engine })),
    { placeHolder: 'Each engine has its own bus. Choose the one to export.' },
  );
  return choice?.engine;
}
