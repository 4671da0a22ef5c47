import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { readZip } from '@vscode/vsce/out/zip';
import { VSIX } from '../../scripts/lib/vsix';

const FOLDER = 'extension/';

/** Every string in the manifest that names one of the extension's files. */
function pathsIn(value: unknown): string[] {
  if (typeof value === 'object' && value) return Object.values(value).flatMap(pathsIn);
  return /^(?:\.\/)?((?:dist|client|syntaxes)\/\S+)$/.exec(String(value))?.slice(1) ?? [];
}

describe('spiseq.vsix', () => {
  /** By their names in lower case. */
  let entries: Map<string, Buffer>;
  const contents = (file: string) => entries.get(FOLDER + file.toLowerCase())?.toString();

  before(async () => (entries = await readZip(VSIX, (name) => name.startsWith(FOLDER))));

  it('is under 1 MB', () => {
    assert.ok(statSync(VSIX).size < 1_000_000, `${statSync(VSIX).size} bytes`);
  });

  it('holds every file that its manifest names, and those that its code loads', () => {
    const named = pathsIn(JSON.parse(contents('package.json')!));
    assert.ok(named.includes('dist/extension.js') && named.includes('client/media/icon.png'));
    const loaded = [
      ...['cli.js', 'commands.js', 'lsp.js', 'dap.js', 'bmc.js'].map((file) => `dist/${file}`),
      'docs/diagnostics.md',
      ...['seeprom.js', 'seeprom.css', 'bus.js', 'bus.css'].map((file) => `dist/webview/${file}`),
      'server/library/seeprom.spiseq',
      'client/media/newProgram.spiseq',
    ];
    const missing = [...named, ...loaded, 'README.md', 'LICENSE.txt'].filter((f) => !contents(f));
    assert.deepEqual(missing, []);
  });

  it('holds no sources, tests or dependencies', () => {
    const strays = [...entries.keys()].filter((file) =>
      /\.(tsx?|map|tmp)$|\/(test|node_modules)\//.test(file),
    );
    assert.deepEqual(strays, []);
  });

  it('carries the licences of the packages that it bundles', () => {
    const notices = contents('dist/THIRD-PARTY-NOTICES.txt')!;
    const named = [...notices.matchAll(/^(\S+) \d.*\n-+\n\n\S/gm)].map(([, name]) => name);
    const bundled = ['commander', 'preact', 'vscode-languageclient', '@vscode/codicons'];
    assert.deepEqual(
      bundled.filter((name) => !named.includes(name)),
      [],
    );
  });
});
