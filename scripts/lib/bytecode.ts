import { existsSync, readdirSync, rmSync } from 'node:fs';
import v8 from 'node:v8';
import { BYTECODE_ENDING, bytecodeFileOf, compileBundle } from '../../server/src/node/bytecode';
import { inProject, writeAtomically } from './paths';

export const LOADED_BUNDLES = ['commands', 'lsp', 'dap'].map((name) =>
  inProject(`dist/${name}.js`),
);

/** V8 compares only the source's length, so old bytecode must go before its bundle changes. */
export function removeBytecode(): void {
  const files = existsSync(inProject('dist')) ? readdirSync(inProject('dist')) : [];
  for (const file of files) if (file.endsWith(BYTECODE_ENDING)) rmSync(inProject('dist', file));
}

export function writeBytecode(): void {
  for (const bundle of LOADED_BUNDLES) {
    // Every function is compiled now. V8 refuses bytecode that was saved under other flags.
    v8.setFlagsFromString('--no-lazy');
    const script = compileBundle(bundle);
    v8.setFlagsFromString('--lazy');
    writeAtomically(bytecodeFileOf(bundle), script.createCachedData());
  }
}
