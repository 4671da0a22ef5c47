import * as vscode from 'vscode';
import { SLOTS } from '../../../server/src/hardware/registers';
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import type { FromController, ToWebview } from './messages';
import { Panel } from './panel';
import type { Runs } from './runs';
import { slotBreakpoint, toggleSlotBreakpoint } from './slotBreakpoints';
import { openSource } from './sources';

export class ControllerPanel extends Panel<FromController> {
  constructor(extensionUri: vscode.Uri, runs: Runs) {
    super('controller', 'SPI Controller', extensionUri, runs);
    this.subscriptions.push(
      vscode.debug.onDidChangeBreakpoints(() => this.post(this.margins())),
      runs.onDidUpdate(({ controllers }) => controllers && this.post(this.margins())),
    );
  }

  protected relevant({ fresh, status, controllers }: PanelUpdate): PanelUpdate {
    return { fresh, status, controllers };
  }

  protected override extras(): ToWebview[] {
    return [this.margins()];
  }

  protected async handle({ type, engine, index }: FromController): Promise<void> {
    const sequence = this.runs.shown?.controllers?.controllers[engine]?.sequence;
    if (type === 'toggleBreakpoint') return toggleSlotBreakpoint(sequence, index);
    const source = sequence?.lines[index] ?? sequence?.lines.at(-1);
    if (source) return openSource(source);
    const text = 'This sequence was written to seq as a number, so it has no source line.';
    this.post({ type: 'notice', text, isError: false });
  }

  private margins(): ToWebview {
    const breakpoints = (this.runs.shown?.controllers?.controllers ?? []).map(({ sequence }) =>
      SLOTS.map((_, index) => slotBreakpoint(sequence, index)),
    );
    return { type: 'slotBreakpoints', breakpoints };
  }
}
