import { build, type BuildOptions, type Plugin } from 'esbuild';
import { writeNotices } from './notices';
import { generateParser } from './parser';
import { ROOT, writeAtomically } from './paths';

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

/** The bundle that each of these lazy imports loads, so that no command parses more than it needs. */
const LAZY_BUNDLES: Record<string, string> = {
  './main': './commands.js',
  './servers': './servers.js',
  '../../node/bmcServer': './bmc.js',
};

const LOAD_LAZILY: Plugin = {
  name: 'load-lazily',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path }) =>
      kind === 'dynamic-import' && path in LAZY_BUNDLES
        ? { path: LAZY_BUNDLES[path], external: true }
        : undefined,
    );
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
    plugins: [LOAD_LAZILY],
    supported: { 'dynamic-import': false },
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

/** Builds one bundle, and returns the source files that went into it. */
async function bundle(name: string): Promise<string[]> {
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
  for (const { path, contents, text } of outputFiles) {
    writeAtomically(path, contents, text.startsWith('#!') ? 0o755 : 0o644);
  }
  return Object.keys(metafile.inputs);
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
    writeNotices(results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])));
  }
}
