import fs from 'node:fs';
import path from 'node:path';
import { EXTENSION, type FolderEntry } from '../ide';

/** This bounds the search, since a user may open a whole home folder as the workspace. */
const MOST_FOLDERS = 20_000;

/** Empty if the folder cannot be read. A link counts as a file, so a search never goes in circles. */
export function entriesOf(folder: string): FolderEntry[] {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  } catch {
    return [];
  }
}

export function programsIn(folder: string): string[] {
  return entriesOf(folder)
    .filter(isProgram)
    .map(({ name }) => path.join(folder, name));
}

/** Searches breadth first, and leaves out hidden folders and `node_modules`. */
export function programsUnder(roots: readonly string[]): string[] {
  const found: string[] = [];
  const folders = [...roots];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name, isFolder } = entry;
      const isSearched = isFolder && !name.startsWith('.') && name !== 'node_modules';
      if (isSearched && folders.length < MOST_FOLDERS) folders.push(path.join(folder, name));
      else if (isProgram(entry)) found.push(path.join(folder, name));
    }
  }
  return found;
}

function isProgram({ name, isFolder }: FolderEntry): boolean {
  return !isFolder && name.endsWith(EXTENSION);
}
