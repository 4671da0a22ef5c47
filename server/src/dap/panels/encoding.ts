import { constants, deflateSync } from 'node:zlib';
import type { Place } from '../../language/textFile';
import type { SourceLine } from '../../protocol/panelsBus';
import type { LogUpdate } from '../../protocol/panelsLog';

const MOST_CHARACTERS = 100;

export function logUpdate(first: number, from: number, entries: unknown[]): LogUpdate {
  const packed = deflateSync(JSON.stringify(entries), { level: constants.Z_BEST_SPEED });
  return { first, from, count: entries.length, data: packed.toString('base64') };
}

export function sourceLine({ file, start }: Place): SourceLine {
  const text = file.textAt(file.lineAt(start)).trim().slice(0, MOST_CHARACTERS);
  return { path: file.path, line: file.lineNumberAt(start) + 1, text };
}

/** To the picosecond, since further digits only make the JSON long. */
export function rounded(ns: number): number {
  return Math.round(ns * 1000) / 1000;
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex').toUpperCase();
}
