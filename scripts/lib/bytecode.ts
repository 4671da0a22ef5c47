import { existsSync, readdirSync, rmSync } from 'node:fs';
import v8 from 'node:v8';
import { CACHE_ENDING, cacheFileOf, compileBundle } from '../../server/src/node/codeCache';
import { inProject, writeAtomically } from './paths';

export const CACHED_BUNDLE = inProject('dist/commands.js');

/** V8 compares only the source's length, so old bytecode must go before its bundle changes. */
export function removeBytecode(): void {
  const files = existsSync(inProject('dist')) ? readdirSync(inProject('dist')) : [];
  for (const file of files) if (file.endsWith(CACHE_ENDING)) rmSync(inProject('dist', file));
}

export function writeBytecode(): void {
  // Every function is compiled now. The flag is then put back, since it is part of the bytecode's key.
  v8.setFlagsFromString('--no-lazy');
  const script = compileBundle(CACHED_BUNDLE);
  v8.setFlagsFromString('--lazy');
  writeAtomically(cacheFileOf(CACHED_BUNDLE), script.createCachedData());
}
