import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCodeServer } from '../../../scripts/lib/codeServerInstall';
import { CHROMIUM_NEEDED, findChromium } from '../../support/browser';
import { skipWithout } from '../../support/skip';

export const SERVED_EDITOR_NEEDED = `code-server (npm run editor:install) and ${CHROMIUM_NEEDED}`;

/** Generous, because a busy machine must not fail a test. */
export const EDITOR_TIMEOUT_MS = 300_000;

export function hasServedEditor(): boolean {
  return hasCodeServer() && findChromium() !== undefined;
}

/** For mocha: `before(needsServedEditor)`. */
export function needsServedEditor(this: { skip(): void }): void {
  if (!hasServedEditor()) skipWithout(this, SERVED_EDITOR_NEEDED);
}

/** A temporary folder for one editor's state, with an empty workspace in it. */
export class Scratch {
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), 'spiseq-')));
  readonly workspace: string;

  constructor(workspaceName = 'workspace') {
    this.workspace = join(this.home, 'folders', workspaceName);
    mkdirSync(this.workspace, { recursive: true });
  }

  remove(): void {
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
