import { build, type BuildOptions, type Plugin } from 'esbuild';
import { removeBytecode, writeBytecode } from './bytecode';
import { writeNotices } from './notices';
import { generateParser } from './parser';
import { ROOT, writeAtomically } from './paths';

interface Bundle extends BuildOptions {
  /** The source of each output, by its name in dist. */
  entryPoints: Record<string, string>;
}

// ES modules are preferred because their unused parts can be left out.
const NODE: BuildOptions = { platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

/** The two servers are half of the code. In files of their own, no other command parses them. */
const SERVERS_APART: Plugin = {
  name: 'servers-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/(lsp|dap)$/ }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path: `${path}.js`, external: true } : undefined,
    );
  },
};

/** Commander can start other programs as commands. We have none, and that module is slow to load. */
const NO_CHILD_PROCESS: Plugin = {
  name: 'no-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'empty' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

const BUNDLES: Record<string, Bundle> = {
  cli: {
    ...NODE,
    entryPoints: {
      cli: 'server/src/cli/launcher.ts',
      commands: 'server/src/cli/main.ts',
      lsp: 'server/src/cli/commands/lsp.ts',
      dap: 'server/src/cli/commands/dap.ts',
    },
    plugins: [SERVERS_APART, NO_CHILD_PROCESS],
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
      'webview/seeprom': 'client/webview/seeprom/main.tsx',
      'webview/bus': 'client/webview/bus/main.tsx',
    },
  },
};

export const BUNDLE_NAMES = Object.keys(BUNDLES);

/** Returns the files that went into it. */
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

/** Builds each bundle that can be built, and then fails if any could not. */
export async function buildBundles(names = BUNDLE_NAMES): Promise<void> {
  const hasCli = names.includes('cli');
  if (hasCli) {
    generateParser();
    removeBytecode();
  }
  const results = await Promise.allSettled(names.map(bundle));
  const failures = results.flatMap((result, index) =>
    result.status === 'rejected' ? [`${names[index]}: ${(result.reason as Error).message}`] : [],
  );
  if (failures.length > 0) throw new Error(failures.join('\n'));
  if (hasCli) writeBytecode();
  if (BUNDLE_NAMES.every((name) => names.includes(name))) {
    writeNotices(results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])));
  }
}
