import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import noImportCycle from './scripts/eslint/noImportCycle.mjs';

/** The layers of server/src, lowest first. One may import only from the rows above its own. */
const PURE_LAYERS = [
  ['hardware'],
  ['protocol'],
  ['simulator'],
  ['bmc', 'language'],
  ['runtime'],
  ['formats'],
  ['ide'],
];
const LAYERS = [...PURE_LAYERS, ['node'], ['lsp', 'dap'], ['cli']];

const NO_EDITOR = { regex: '^vscode$', message: 'Only client/src runs inside VS Code.' };
const NO_CLIENT = { regex: '^(\\.\\./)+client/', message: 'The server knows no client.' };
const NO_NODE = { regex: '^node:', message: 'This code does no I/O: take it as a parameter.' };
const NO_SERVER = {
  regex: '/server/src/(lsp|dap|cli)(/|$)',
  message: 'The client talks to the servers and the command line, and does not import them.',
};
const NO_DISK = { regex: '/server/src/node/', message: 'A webview cannot reach the disk.' };

function restricted(files, patterns, globals) {
  return {
    files: [files],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...globals],
    },
  };
}

const NODE_GLOBALS = ['process', 'Buffer', 'require', '__dirname'];
const BROWSER_GLOBALS = ['window', 'document', 'name', 'status', 'length', 'event', 'location'];

/** The language reads each device's options from its descriptor, and nothing else of the simulator. */
const ONLY_DEVICE_KINDS = {
  regex: '/simulator/(?!devices(/device)?$)',
  message: 'The language may import only the descriptors in simulator/devices.',
};

function layerRules(layer, row) {
  const pure = row < PURE_LAYERS.length;
  const barred = LAYERS.slice(row).flatMap((names) => names.filter((name) => name !== layer));
  const upward = barred.map((name) => ({
    regex: `^(\\.\\./)+${name}(/|$)`,
    message: `Imports run one way, and ${name} is not below ${layer}.`,
  }));
  return restricted(
    `server/src/${layer}/**`,
    [
      NO_EDITOR,
      NO_CLIENT,
      ...upward,
      ...(pure ? [NO_NODE] : []),
      ...(layer === 'language' ? [ONLY_DEVICE_KINDS] : []),
    ],
    [...BROWSER_GLOBALS, ...(pure ? NODE_GLOBALS : [])],
  );
}

export default defineConfig(
  globalIgnores(['dist', 'server/src/language/generated']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{client,server,scripts}/**/*.{ts,tsx}'],
    plugins: { spiseq: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'spiseq/no-import-cycle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['server/src/**', 'client/webview/**', 'test/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  LAYERS.flatMap((names, row) => names.map((layer) => layerRules(layer, row))),
  restricted('client/src/**', [NO_SERVER], BROWSER_GLOBALS),
  restricted('client/webview/**', [NO_SERVER, NO_DISK, NO_EDITOR, NO_NODE], NODE_GLOBALS),
);
