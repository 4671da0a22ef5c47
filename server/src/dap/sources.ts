// The files as the editor shows them, which may no longer be as they were launched.
import { isDeepStrictEqual } from 'node:util';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { FileError } from '../language/files';
import { SourceFile } from '../language/parse/sourceFile';
import type { Place, TextFile } from '../language/textFile';
import { DiskFiles } from '../node/diskFiles';
import { pathKey } from '../node/paths';
import type { EditedFiles, EditorState } from '../protocol/debugging';
import type { Client } from './client';
import { firstEditedLine, Renames } from './fileChanges';

export interface SourceLocation {
  source: DebugProtocol.Source;
  line: number;
  column: number;
}

export class EditorSources {
  files = this.filesIn(undefined);
  readonly renames = new Renames();
  private confinedTo: readonly string[] | undefined;
  private unsaved = new Map<string, { text: string; parsed?: SourceFile }>();

  constructor(private readonly client: Client) {}

  follow({ unsaved = {}, confinedTo }: EditorState): void {
    this.unsaved = new Map(
      Object.entries(unsaved).map(([file, text]) => [pathKey(file), { text }]),
    );
    // This runs at every keystroke, and a new `DiskFiles` would parse each file again.
    if (isDeepStrictEqual(confinedTo, this.confinedTo)) return;
    this.confinedTo = confinedTo;
    this.files = this.filesIn(confinedTo);
  }

  /** Undefined if it cannot be read. */
  onScreen(file: string): SourceFile | undefined {
    try {
      return this.files.readSource(file);
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }

  /** Where a line of a running file is on the screen, unless it has been edited. */
  lineOnScreen(file: TextFile, line: number): number | undefined {
    if (!(file instanceof SourceFile)) return line;
    return sameLine(file, this.onScreen(this.renames.ofRunning(file.path)) ?? file, line);
  }

  /** Of these running files, those whose text in the editor has changed. */
  editedAmong(running: readonly TextFile[]): EditedFiles['files'] {
    return running.flatMap((file) => {
      const path = this.renames.ofRunning(file.path);
      // This runs at every keystroke, so an edited buffer is not parsed for it.
      const { text } = this.unsaved.get(pathKey(path)) ?? this.onScreen(path) ?? file;
      const line = firstEditedLine(file, text);
      return line === undefined ? [] : { path, line };
    });
  }

  locate({ file, start }: Place): SourceLocation {
    const { client } = this;
    const { line, character } = file.positionAt(start);
    return {
      source: client.source(this.renames.ofRunning(file.path)),
      line: client.firstLine + (this.lineOnScreen(file, line) ?? line),
      column: client.firstColumn + character,
    };
  }

  private filesIn(confinedTo: readonly string[] | undefined): DiskFiles {
    const unsaved = (file: string): SourceFile | undefined => {
      const buffer = this.unsaved.size > 0 ? this.unsaved.get(pathKey(file)) : undefined;
      if (buffer && buffer.parsed?.path !== file) buffer.parsed = new SourceFile(file, buffer.text);
      return buffer?.parsed;
    };
    return new DiskFiles({ unsaved, confinedTo });
  }
}

/**
 * Follows a line from one version of a file to another. It can, if all above it or all below it is
 * unchanged, or if each version has that text once only.
 */
export function sameLine(from: TextFile, to: TextFile, line: number): number | undefined {
  if (from.text === to.text) return line;
  const [before, after] = [linesOf(from), linesOf(to)];
  const moved = after.length - before.length;
  const text = before[line];
  if (text === undefined) return undefined;
  if (before.slice(0, line + 1).every((same, at) => same === after[at])) return line;
  if (before.slice(line).every((same, at) => same === after[line + moved + at]))
    return line + moved;
  const isOnceIn = (lines: string[]): boolean => lines.filter((one) => one === text).length === 1;
  return isOnceIn(before) && isOnceIn(after) ? after.indexOf(text) : undefined;
}

function linesOf(file: TextFile): string[] {
  return file.lines.map((line) => file.textAt(line).trim());
}
