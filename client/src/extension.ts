import type * as vscode from 'vscode';
import { registerNewProgram } from './newProgram';
import { registerPanels } from './panels';

export function activate(context: vscode.ExtensionContext): void {
  registerNewProgram(context);
  registerPanels(context);
}
