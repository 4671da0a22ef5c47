import { randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '..', '..');

/** The example that a newcomer sees first. */
export const TOUR = 'examples/firmware_tour.spiseq';

export function inProject(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** Editors are large, so every checkout shares one copy of them. */
export function inCache(...parts: string[]): string {
  const { SPISEQ_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
  return resolve(SPISEQ_CACHE || join(caches, 'spiseq'), ...parts);
}

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The first of these programs that is on the PATH. */
export function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return names
    .flatMap((name) => endings.map((ending) => name + ending))
    .flatMap((file) => folders.map((folder) => join(folder, file)))
    .find(isProgram);
}

/** A process that reads the file at the same time sees the old contents or the new, never a part. */
export function writeAtomically(file: string, contents: string | Uint8Array, mode = 0o644): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, contents, { mode });
  renameSync(draft, file);
}
