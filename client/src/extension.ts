import type * as vscode from 'vscode';
import { registerCHover } from './cHover';
import { registerDebugging } from './debugging';
import { registerDecode } from './decode';
import { registerExports } from './exportProgram';
import { registerDriverDebugging } from './driverDebugging';
import { registerImageEditor } from './imageEditor';
import { registerLanguageClient } from './languageClient';
import { registerLogs } from './logs';
import { registerNewProgram } from './newProgram';
import { registerPanels } from './panels';
import { registerTesting } from './testing';

export function activate(context: vscode.ExtensionContext): void {
  registerCHover(context);
  registerDebugging(context);
  registerDecode(context);
  registerExports(context);
  registerDriverDebugging(context);
  registerImageEditor(context);
  registerLanguageClient(context);
  registerLogs(context);
  registerNewProgram(context);
  registerPanels(context);
  registerTesting(context);
}
