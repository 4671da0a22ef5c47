import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { build, transform, type BuildOptions, type OutputFile, type Plugin } from 'esbuild';
import { writeNotices } from './notices';
import { generateParser } from './parser';
import { inProject, ROOT, writeAtomically } from './paths';

interface Bundle extends BuildOptions {
  /** The source of each output, by its name in dist. */
  entryPoints: Record<string, string>;
}

const NODE: BuildOptions = {
  platform: 'node',
  target: 'node20',
  // ES modules are preferred because their unused parts can be left out.
  mainFields: ['module', 'main'],
  // This one's ES module needs `import.meta`, which a CommonJS bundle does not have.
  alias: { tinyglobby: require.resolve('tinyglobby') },
};

/**
 * A call from one output file into another is slow, which the loop of `qtest` would feel. If the
 * servers import every command, all commands land in one shared file with the simulator.
 */
const KEEP_COMMANDS_TOGETHER: Plugin = {
  name: 'keep-commands-together',
  setup(bundler) {
    bundler.onLoad({ filter: /commands[\\/]servers\.ts$/ }, ({ path }) => ({
      contents: `import '../commandLine';\n${readFileSync(path, 'utf8')}`,
      loader: 'ts',
    }));
  },
};

const BUNDLES: Record<string, Bundle> = {
  cli: {
    ...NODE,
    entryPoints: {
      cli: 'server/src/cli/launcher.ts',
      commands: 'server/src/cli/main.ts',
      servers: 'server/src/cli/commands/servers.ts',
      bmc: 'server/src/node/bmcServer/index.ts',
    },
    // Each entry point is loaded only when it is needed, and none repeats the code of another.
    splitting: true,
    format: 'esm',
    chunkNames: 'shared-[hash]',
    plugins: [KEEP_COMMANDS_TOGETHER],
  },
  extension: {
    ...NODE,
    entryPoints: { extension: 'client/src/extension.ts' },
    external: ['vscode'],
  },
  webview: {
    target: 'chrome122',
    loader: { '.ttf': 'file' },
    assetNames: 'webview/[name]',
    entryPoints: {
      'webview/controller': 'client/webview/controller/main.tsx',
      'webview/seeprom': 'client/webview/seeprom/main.tsx',
      'webview/bus': 'client/webview/bus/main.tsx',
    },
  },
};

export const BUNDLE_NAMES = Object.keys(BUNDLES);

interface Built {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

async function bundle(name: string): Promise<Built> {
  const options = BUNDLES[name];
  if (!options) throw new Error(`There is no bundle ${name}. Try ${BUNDLE_NAMES.join(', ')}.`);
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: ROOT,
    outdir: 'dist',
    bundle: true,
    minify: true,
    legalComments: 'none',
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  const files = options.splitting ? await Promise.all(outputFiles.map(asCommonJs)) : outputFiles;
  for (const { path, contents, text } of files) {
    writeAtomically(path, contents, text.startsWith('#!') ? 0o755 : 0o644);
  }
  return { inputs: Object.keys(metafile.inputs), outputs: files.map(({ path }) => path) };
}

/** esbuild splits only ES modules, but Node starts sooner with CommonJS. */
async function asCommonJs(file: OutputFile): Promise<OutputFile> {
  const { code } = await transform(file.text, {
    format: 'cjs',
    banner: file.text.startsWith('#!') ? '' : "'use strict';",
    // Each export would be a chain of two getters, which the debugger's loop feels. None ever changes.
    footer: 'module.exports = { ...module.exports };',
    minify: true,
    supported: { 'dynamic-import': false },
  });
  return { ...file, contents: Buffer.from(code), text: code };
}

/** What an earlier build has left in dist would otherwise be packaged too. */
function removeAllBut(kept: readonly string[]): void {
  for (const name of readdirSync(inProject('dist'), { recursive: true, encoding: 'utf8' })) {
    const file = inProject('dist', name);
    if (statSync(file).isFile() && !kept.includes(file)) rmSync(file);
  }
}

/** Editors open these files for Go to Definition. The import waits until the parser is generated. */
async function writeLibraries(): Promise<void> {
  const { NATIVE_LIBRARIES } = await import('../../server/src/runtime/libraries');
  const { declarationsOf } = await import('../../server/src/runtime/libraries/native');
  for (const library of NATIVE_LIBRARIES) {
    const file = `${ROOT}/server/library/${library.name}.spiseq`;
    writeAtomically(file, Buffer.from(declarationsOf(library)), 0o644);
  }
}

/** Builds each bundle that can be built, and then fails if any could not. */
export async function buildBundles(names = BUNDLE_NAMES): Promise<void> {
  generateParser();
  await writeLibraries();
  const results = await Promise.allSettled(names.map(bundle));
  const failures = results.flatMap((result, index) =>
    result.status === 'rejected' ? [`${names[index]}: ${(result.reason as Error).message}`] : [],
  );
  if (failures.length > 0) throw new Error(failures.join('\n'));
  if (BUNDLE_NAMES.every((name) => names.includes(name))) {
    const built = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
    removeAllBut(built.flatMap(({ outputs }) => outputs));
    writeNotices(built.flatMap(({ inputs }) => inputs));
  }
}
