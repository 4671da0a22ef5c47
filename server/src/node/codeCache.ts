// Runs a bundle from the bytecode that the build made of it, which saves a third of a command's start.
import fs from 'node:fs';
import vm from 'node:vm';

export const CACHE_ENDING = '.bytecode';

/** Bytecode suits only the Node that made it. Any other finds no file, and compiles as usual. */
export function cacheFileOf(bundle: string): string {
  return `${bundle}.${process.version}-${process.platform}-${process.arch}${CACHE_ENDING}`;
}

/** The script gives a function of `require` and `__dirname`, which runs the bundle. */
export function compileBundle(bundle: string): vm.Script {
  const cache = cacheFileOf(bundle);
  return new vm.Script(`(function (require, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`, {
    filename: bundle,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
}
