// Loads a bundle from the bytecode that the build made of it, which saves a third of a command's start.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';

export const BYTECODE_ENDING = '.bytecode';

type Load = (id: string) => unknown;
type CommonJs = (module: { exports: object }, require: Load, __dirname: string) => void;

/** Bytecode suits only the Node that made it. Any other finds no file, and compiles as usual. */
export function bytecodeFileOf(bundle: string): string {
  return `${bundle}.${process.version}-${process.platform}-${process.arch}${BYTECODE_ENDING}`;
}

export function compileBundle(bundle: string): vm.Script {
  const source = fs.readFileSync(bundle, 'utf8');
  const bytecode = bytecodeFileOf(bundle);
  return new vm.Script(`(function (module, require, __dirname) {${source}\n})`, {
    filename: bundle,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  });
}

/** Gives its exports. The bundles that it requires are loaded likewise. */
export function loadBundle(bundle: string, loadBuiltIn: Load): object {
  const folder = path.dirname(bundle);
  const module = { exports: {} };
  const load: Load = (id) =>
    id.startsWith('.') ? loadBundle(path.join(folder, id), loadBuiltIn) : loadBuiltIn(id);
  (compileBundle(bundle).runInThisContext() as CommonJs)(module, load, folder);
  return module.exports;
}
