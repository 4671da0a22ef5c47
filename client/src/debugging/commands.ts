// Run Program, Debug Program, and F5 in a panel.
import * as vscode from 'vscode';
import {
  activeProgram,
  configurationFor,
  launchConfigurations,
  programInView,
  showProgram,
} from './configuration';
import { uriOfProgram } from './editorState';

type Mode = 'run' | 'debug';

/** Menus pass a `Uri` and more, and a code lens passes a URI's text and a test's title. */
export async function startDebugging(mode: Mode, target: unknown, test: unknown): Promise<boolean> {
  const uri = uriOf(target) ?? activeProgram();
  if (!uri) return false;
  const configuration = {
    ...configurationFor(uri, typeof test === 'string' ? test : undefined),
    // With no breakpoint on its way, debugging would be the same as running.
    stopOnEntry: mode === 'debug' && 'auto',
  };
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  return vscode.debug.startDebugging(folder, configuration, { noDebug: mode === 'run' });
}

/** The editor picks a debugger by the active file's language, and a panel has no language. */
export async function startFromPanel(mode: Mode): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [undefined];
  const hasLaunchFile = folders.some((folder) => launchConfigurations(folder).length > 0);
  const uri = hasLaunchFile ? programInView() : activeProgram();
  if (uri) await showProgram(uri);
  if (!uri && !hasLaunchFile) return;
  await vscode.commands.executeCommand(
    `workbench.action.debug.${mode === 'run' ? 'run' : 'start'}`,
  );
}

function uriOf(target: unknown): vscode.Uri | undefined {
  if (typeof target === 'string') return uriOfProgram(target);
  return target instanceof vscode.Uri ? target : undefined;
}
