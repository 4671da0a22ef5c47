// VS Code lets an extension add function breakpoints, but not data breakpoints. So the SEEPROM
// panel's data breakpoints are function breakpoints with names such as `write seeprom:2 0x100..0x103`.
import { hex } from '../hardware/notation';
import type { Watch } from './panelsSeeprom';

const ACCESS_WORDS: Record<Watch['access'], string> = {
  read: 'read',
  write: 'write',
  readWrite: 'access',
};

const WATCH_NAME = /^(\w+)\s+([a-z]+[\w:.]*)\s+(0x[\da-f]+|\d+)(?:\s*\.\.\s*(0x[\da-f]+|\d+))?$/i;

export function watchName({ access, memoryReference, offset, count }: Watch): string {
  const last = count > 1 ? `..${hex(offset + count - 1)}` : '';
  return `${ACCESS_WORDS[access]} ${memoryReference} ${hex(offset)}${last}`;
}

/** Undefined if the name is not that of a data breakpoint. */
export function watchNamed(name: string): Watch | undefined {
  const [, word, memoryReference, first, last = first] = WATCH_NAME.exec(name.trim()) ?? [];
  const accesses = Object.keys(ACCESS_WORDS) as Watch['access'][];
  const access = accesses.find((candidate) => ACCESS_WORDS[candidate] === word);
  if (!access || !memoryReference) return undefined;
  const offset = Number(first);
  return { memoryReference, offset, count: Number(last) - offset + 1, access };
}
