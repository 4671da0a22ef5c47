// Folders and wildcards among a command's arguments. Windows shells pass a wildcard on as it is.
import fs from 'node:fs';
import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { pathKey } from '../node/paths';
import { UsageError } from './status';

const SEARCH = {
  ignore: ['**/node_modules/**'],
  // A link to a folder above it would otherwise be searched without end.
  followSymbolicLinks: false,
  expandDirectories: false,
  caseSensitiveMatch: process.platform !== 'win32',
};

/** The files that these arguments name, each once. Any other name stays, for its reader to refuse. */
export function sourcePaths(args: readonly string[]): string[] {
  const files = new Map<string, string>();
  for (const file of args.flatMap(expand)) {
    if (!files.has(pathKey(file))) files.set(pathKey(file), file);
  }
  return [...files.values()];
}

function expand(arg: string): string[] {
  if (fs.existsSync(arg)) return isFolder(arg) ? sourcesIn(arg) : [arg];
  const pattern = arg.replaceAll(path.sep, '/');
  if (!isDynamicPattern(pattern)) return [arg];
  const matches = globSync(pattern, { ...SEARCH, absolute: true }).sort();
  if (matches.length > 0) return matches;
  throw new UsageError(`No file matches ${arg}.`);
}

/** Hidden folders and node_modules are left out. An empty folder must not pass for a clean one. */
function sourcesIn(folder: string): string[] {
  const found = globSync('**/*.spiseq', {
    ...SEARCH,
    cwd: folder,
    onlyFiles: false,
    caseSensitiveMatch: false,
  })
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => !isFolder(file));
  if (found.length > 0) return found;
  throw new UsageError(
    `There is no .spiseq file in ${path.resolve(folder)}, or in a folder below it.`,
  );
}

function isFolder(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
