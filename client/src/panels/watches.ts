// The SEEPROM panel's data breakpoints. VS Code keeps them with all other breakpoints, so its
// Breakpoints view and its commands reach them, and every run gets them.
import * as vscode from 'vscode';
import type { Watch } from '../../../server/src/protocol/panelsSeeprom';
import { watchName, watchNamed } from '../../../server/src/protocol/panelsWatches';

/** Those that are enabled. */
export function panelWatches(): Watch[] {
  return watchBreakpoints().flatMap(({ breakpoint, watch }) => (breakpoint.enabled ? [watch] : []));
}

/** Makes these the enabled ones. One that stays keeps the condition that the user has given it. */
export function setPanelWatches(watches: Watch[]): void {
  const missing = new Set(watches.map(watchName));
  const unwanted = watchBreakpoints().filter(({ breakpoint, watch }) =>
    breakpoint.enabled ? !missing.delete(watchName(watch)) : missing.has(watchName(watch)),
  );
  vscode.debug.removeBreakpoints(unwanted.map(({ breakpoint }) => breakpoint));
  vscode.debug.addBreakpoints([...missing].map((name) => new vscode.FunctionBreakpoint(name)));
}

function watchBreakpoints(): { breakpoint: vscode.Breakpoint; watch: Watch }[] {
  return vscode.debug.breakpoints.flatMap((breakpoint) => {
    const watch =
      breakpoint instanceof vscode.FunctionBreakpoint && watchNamed(breakpoint.functionName);
    return watch ? [{ breakpoint, watch }] : [];
  });
}
