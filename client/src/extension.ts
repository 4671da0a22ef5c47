import type * as vscode from 'vscode';
import { registerCHover } from './cHover';
import { registerDebugging } from './debugging';
import { registerDecode } from './decode';
import { registerImageEditor } from './imageEditor';
import { registerImportLog } from './importLog';
import { registerLanguageClient } from './languageClient';
import { registerNewProgram } from './newProgram';
import { registerPanels } from './panels';
import { registerTesting } from './testing';

export function activate(context: vscode.ExtensionContext): void {
  registerCHover(context);
  registerDebugging(context);
  registerDecode(context);
  registerImageEditor(context);
  registerImportLog(context);
  registerLanguageClient(context);
  registerNewProgram(context);
  registerPanels(context);
  registerTesting(context);
}
