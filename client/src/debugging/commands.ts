// Run Program and Debug Program.
import * as vscode from 'vscode';
import { activeProgram, configurationFor } from './configuration';

/** Menus pass a `Uri` and more, and a code lens passes a URI's text and a test's title. */
export async function startDebugging(
  mode: 'run' | 'debug',
  target: unknown,
  test: unknown,
): Promise<boolean> {
  const uri = uriOf(target) ?? activeProgram();
  if (!uri) return false;
  const configuration = {
    ...configurationFor(uri, typeof test === 'string' ? test : undefined),
    // With nowhere to stop, debugging would be the same as running.
    stopOnEntry: mode === 'debug' && !vscode.debug.breakpoints.some(isOurs),
  };
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  return vscode.debug.startDebugging(folder, configuration, { noDebug: mode === 'run' });
}

function uriOf(target: unknown): vscode.Uri | undefined {
  if (typeof target !== 'string') return target instanceof vscode.Uri ? target : undefined;
  return /^[a-z][a-z\d+.-]+:/i.test(target) ? vscode.Uri.parse(target) : vscode.Uri.file(target);
}

function isOurs(breakpoint: vscode.Breakpoint): boolean {
  if (!(breakpoint instanceof vscode.SourceBreakpoint)) return breakpoint.enabled;
  const { scheme, path } = breakpoint.location.uri;
  return breakpoint.enabled && (scheme === 'untitled' || path.endsWith('.spiseq'));
}
