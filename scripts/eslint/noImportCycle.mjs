// An ESLint rule against import cycles. The usual plugin passes over type-only imports, but a cycle
// of types ties files together for their reader just as much.
import fs from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';

const ENDINGS = ['.ts', '.tsx', '/index.ts'];
const known = new Map();

function resolve(from, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const base = path.resolve(path.dirname(from), specifier);
  return ENDINGS.map((ending) => path.normalize(base + ending)).find((file) => fs.existsSync(file));
}

/** An editor keeps ESLint running, so a file is read again once it has changed. */
function importsOf(file) {
  const { mtimeMs } = fs.statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = typescript.preProcessFile(fs.readFileSync(file, 'utf8'));
    const imports = importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? []);
    known.set(file, { mtimeMs, imports });
  }
  return known.get(file).imports;
}

/** A chain of imports from `file` to `goal`, if there is one. */
function chainTo(goal, file, visited) {
  if (file === goal) return [goal];
  if (visited.has(file)) return undefined;
  visited.add(file);
  for (const next of importsOf(file)) {
    const chain = chainTo(goal, next, visited);
    if (chain) return [file, ...chain];
  }
  return undefined;
}

export default {
  meta: { type: 'problem', messages: { cycle: 'This import goes round in a circle: {{chain}}.' } },
  create(context) {
    const { filename } = context;
    const visited = new Set();
    function check({ source }) {
      const imported = source && resolve(filename, source.value);
      const chain = imported && chainTo(filename, imported, visited);
      if (!chain) return;
      const names = chain.map((file) => path.relative(path.dirname(filename), file));
      context.report({ node: source, messageId: 'cycle', data: { chain: names.join(' > ') } });
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
