// The breakpoints in the Controller view's margin. A slot that has a source line gets a breakpoint
// on that line. Any other gets a function breakpoint that is named by its opcode index.
import * as vscode from 'vscode';
import type { NamedSequence } from '../../../server/src/protocol/panelsController';
import type { SlotBreakpoint } from './messages';
import { lineIn, sourceUri } from './sources';

export function slotBreakpoint(sequence: NamedSequence | undefined, index: number): SlotBreakpoint {
  const found = breakpointsOn(sequence, index);
  if (found.length === 0) return 'none';
  return found.some(({ enabled }) => enabled) ? 'enabled' : 'disabled';
}

export function toggleSlotBreakpoint(sequence: NamedSequence | undefined, index: number): void {
  const found = breakpointsOn(sequence, index);
  if (found.length > 0) {
    vscode.debug.removeBreakpoints(found);
    return;
  }
  const location = locationOf(sequence, index);
  vscode.debug.addBreakpoints([
    location
      ? new vscode.SourceBreakpoint(location)
      : new vscode.FunctionBreakpoint(sequence ? `${sequence.name}:${index}` : String(index)),
  ]);
}

function breakpointsOn(sequence: NamedSequence | undefined, index: number): vscode.Breakpoint[] {
  const location = locationOf(sequence, index);
  const name = sequence?.name ?? 'seq';
  const names = [`${index}`, `${name}:${index}`, `${name}[${index}]`, ...(index ? [] : [name])];
  return vscode.debug.breakpoints.filter((breakpoint) => {
    if (breakpoint instanceof vscode.FunctionBreakpoint) {
      return names.includes(breakpoint.functionName.replace(/\s/g, ''));
    }
    return (
      breakpoint instanceof vscode.SourceBreakpoint &&
      breakpoint.location.uri.toString() === location?.uri.toString() &&
      breakpoint.location.range.start.line === location.range.start.line
    );
  });
}

function locationOf(
  sequence: NamedSequence | undefined,
  index: number,
): vscode.Location | undefined {
  const source = sequence?.lines[index];
  if (!source) return undefined;
  const uri = sourceUri(source);
  const document = vscode.workspace.textDocuments.find((open) => String(open.uri) === String(uri));
  const line = document ? lineIn(document, source).lineNumber : source.line - 1;
  return new vscode.Location(uri, new vscode.Position(line, 0));
}
