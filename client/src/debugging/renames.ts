// When the user renames a file, its breakpoints and the sessions that run it follow it.
import { existsSync } from 'node:fs';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { FILES_RENAMED, pathAfter, type Rename } from '../../../server/src/protocol/debugging';
import { uriOfProgram } from './editorState';
import type { Sessions } from './sessions';

const allRenames: Rename[] = [];

/** The file that an earlier run knew by this path. */
export function currentUri(file: string): vscode.Uri {
  return uriOfProgram(existsSync(file) ? file : pathAfter(allRenames, file));
}

export function followRenames(sessions: Sessions): vscode.Disposable {
  const { debug, workspace } = vscode;
  let before: readonly vscode.Breakpoint[] = [];
  return vscode.Disposable.from(
    // The editor drops a file's breakpoints as soon as it notices that the old name has gone.
    workspace.onWillRenameFiles(() => (before = debug.breakpoints)),
    workspace.onDidRenameFiles(({ files }) => {
      const renames = files.map(({ oldUri, newUri }) => ({
        from: oldUri.fsPath,
        to: newUri.fsPath,
      }));
      allRenames.push(...renames);
      sessions.tell(FILES_RENAMED, { renames });
      for (const session of sessions.all) renameSession(session, renames);
      moveBreakpoints(before, renames);
    }),
  );
}

/** A session that was started without launch.json is named after its file. */
function renameSession(session: vscode.DebugSession, renames: readonly Rename[]): void {
  const { program, name } = session.configuration;
  if (typeof program !== 'string' || name !== path.basename(program)) return;
  if (renames.some(({ from }) => path.basename(from) === session.name)) {
    session.name = path.basename(currentUri(program).fsPath);
  }
}

function moveBreakpoints(all: readonly vscode.Breakpoint[], renames: readonly Rename[]): void {
  for (const old of all) {
    if (!(old instanceof vscode.SourceBreakpoint)) continue;
    const { uri, range } = old.location;
    const moved = pathAfter(renames, uri.fsPath);
    if (moved === uri.fsPath || !moved.endsWith('.spiseq')) continue;
    const { enabled, condition, hitCondition, logMessage } = old;
    const location = new vscode.Location(vscode.Uri.file(moved), range);
    vscode.debug.removeBreakpoints([old]);
    vscode.debug.addBreakpoints([
      new vscode.SourceBreakpoint(location, enabled, condition, hitCondition, logMessage),
    ]);
  }
}
