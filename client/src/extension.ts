import type * as vscode from 'vscode';
import { registerCHover } from './cHover';
import { registerDecode } from './decode';
import { registerImportLog } from './importLog';
import { registerNewProgram } from './newProgram';
import { registerPanels } from './panels';

export function activate(context: vscode.ExtensionContext): void {
  registerCHover(context);
  registerDecode(context);
  registerImportLog(context);
  registerNewProgram(context);
  registerPanels(context);
}
