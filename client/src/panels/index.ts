import * as vscode from 'vscode';
import { BusPanel } from './busPanel';
import { ControllerPanel } from './controllerPanel';
import { lockPanelGroups } from './group';
import { Runs } from './runs';
import { SeepromPanel } from './seepromPanel';

export function registerPanels(context: vscode.ExtensionContext): void {
  const runs = new Runs();
  const controller = new ControllerPanel(context.extensionUri, runs);
  const seeprom = new SeepromPanel(context.extensionUri, runs);
  const bus = new BusPanel(context.extensionUri, runs);
  context.subscriptions.push(
    runs,
    controller,
    seeprom,
    bus,
    lockPanelGroups(),
    vscode.commands.registerCommand('spiseq.showController', () => controller.show()),
    vscode.commands.registerCommand('spiseq.showSeeprom', () => seeprom.show()),
    vscode.commands.registerCommand('spiseq.showBus', () => bus.show()),
  );
}
