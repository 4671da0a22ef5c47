// What the user has done to the run's files since it began: renamed them, or edited them.
import fs from 'node:fs';
import type { TextFile } from '../language/textFile';
import { pathAfter, type Rename } from '../protocol/debugging';
import { pathKey } from '../node/paths';

export class Renames {
  private readonly all: Rename[] = [];
  /** How many of them came before the run. */
  private beforeRun = 0;

  add(renames: readonly Rename[]): void {
    this.all.push(...renames);
  }

  runStarted(): void {
    this.beforeRun = this.all.length;
  }

  /** Where a file of the run is now. */
  ofRunning(file: string): string {
    return pathAfter(this.all.slice(this.beforeRun), file, pathKey);
  }

  /** A restart repeats the first launch's configuration, whose files may have moved. */
  ofConfigured(file: string): string {
    return fs.existsSync(file) ? file : pathAfter(this.all, file, pathKey);
  }
}

/** The first line of `text` that is not as in the running file, if there is one. */
export function firstEditedLine(running: TextFile, text: string): number | undefined {
  if (running.text === text) return undefined;
  let same = 0;
  while (running.text[same] === text[same]) same++;
  return running.lineNumberAt(same);
}
