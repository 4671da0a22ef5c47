// One file has many spellings.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** Such as `untitled:Untitled-1`. One letter before the colon is a drive. */
export function isUri(written: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(written);
}

/** An absolute path with the system's separators. A URI that names no file stays as it is. */
export function absolutePath(written: string, folder = '.', platform = process.platform): string {
  if (/^file:\/\//i.test(written)) return fileURLToPath(written);
  if (isUri(written)) return written;
  const rules = platform === 'win32' ? path.win32 : path.posix;
  return rules.resolve(folder, written.replaceAll('\\', '/'));
}

/** The same for all spellings of one file, and for links to it. */
export function pathKey(written: string, platform = process.platform): string {
  const real = realPath(absolutePath(written, '.', platform));
  const ignoresCase = platform === 'win32' || platform === 'darwin';
  return ignoresCase ? real.normalize().toLowerCase() : real;
}

/** The path with its links followed, or unchanged if there is no such file. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch {
    return file;
  }
}
