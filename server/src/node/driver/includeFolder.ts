// What a compiler needs to find the headers that ship in server/include.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const HEADER_SETS = ['fapi2', 'linux'] as const;
export type HeaderSet = (typeof HEADER_SETS)[number];

/** A shell splits `$(spiseq drive --cflags)` at spaces, expands wildcards, and heeds no quotes. */
const UNSAFE_IN_SHELL = /[^\p{L}\p{N}_/.@+,=:~%-]/gu;

/** This code runs from `dist` and from `server/src/node/driver`, so the way up differs. */
export function includeFolder(): string {
  const folder = ['../server/include', '../../../include']
    .map((relative) => path.resolve(__dirname, relative))
    .find((candidate) => fs.existsSync(path.join(candidate, 'spiseq.h')));
  if (!folder) throw new Error('The C headers are missing from this installation.');
  return folder;
}

export function compilerFlags(set?: HeaderSet): string {
  const folder = withPlainName(includeFolder());
  const folders = set ? [folder, path.join(folder, set)] : [folder];
  const includes = folders.map((each) => `-I${each.replace(UNSAFE_IN_SHELL, '\\$&')}`);
  // A tail call would leave its caller out of the call stack.
  return [...includes, '-fno-optimize-sibling-calls'].join(' ');
}

function isPlain(name: string): boolean {
  return name.search(UNSAFE_IN_SHELL) < 0;
}

/** The folder's own name if that is safe in a shell, and else a link to it that is. */
function withPlainName(folder: string): string {
  if (isPlain(folder)) return folder;
  const cache = process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
  const homes = [path.join(cache, 'spiseq'), path.join('/tmp', `spiseq-${process.getuid?.()}`)];
  const name = `include-${createHash('sha256').update(folder).digest('hex').slice(0, 12)}`;
  for (const home of homes.filter(isPlain)) {
    const link = path.join(home, name);
    try {
      fs.mkdirSync(home, { recursive: true, mode: 0o700 });
      // In another user's folder, the link could be made to point at other headers.
      if (fs.lstatSync(home).uid !== process.getuid?.()) continue;
      if (!fs.existsSync(link)) fs.symlinkSync(folder, link);
      return link;
    } catch {
      if (fs.existsSync(link)) return link;
    }
  }
  return folder;
}
