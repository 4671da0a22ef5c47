import type * as vscode from 'vscode';
import { registerCHover } from './cHover';
import { registerDebugging } from './debugging';
import { registerDecode } from './decode';
import { registerDriverDebugging } from './driverDebugging';
import { registerExports } from './exportProgram';
import { registerImageEditor } from './imageEditor';
import { registerLanguageClient } from './languageClient';
import { registerLogs } from './logs';
import { registerManual } from './manual';
import { registerNewProgram } from './newProgram';
import { registerPanels } from './panels';
import { registerTerminalCommand } from './terminalCommand';
import { registerTesting } from './testing';

export function activate(context: vscode.ExtensionContext): void {
  registerCHover(context);
  registerDebugging(context);
  registerDecode(context);
  registerDriverDebugging(context);
  registerExports(context);
  registerImageEditor(context);
  registerLanguageClient(context);
  registerLogs(context);
  registerManual(context);
  registerNewProgram(context);
  registerPanels(context);
  registerTerminalCommand(context);
  registerTesting(context);
}
