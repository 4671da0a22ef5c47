import { constants, deflateSync } from 'node:zlib';
import type { Place } from '../../language/diagnostic';
import type { SourceLine } from '../../protocol/panelsBus';
import type { LogUpdate } from '../../protocol/panelsLog';

export function logUpdate(first: number, from: number, entries: unknown[]): LogUpdate {
  const packed = deflateSync(JSON.stringify(entries), { level: constants.Z_BEST_SPEED });
  return { first, from, count: entries.length, data: packed.toString('base64') };
}

export function sourceLine({ file, start }: Place): SourceLine {
  return { path: file.path, line: file.lineNumberAt(start) + 1 };
}

/** To the picosecond, since further digits only make the JSON long. */
export function rounded(ns: number): number {
  return Math.round(ns * 1000) / 1000;
}
