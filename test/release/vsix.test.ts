import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { readZip } from '@vscode/vsce/out/zip';
import { globSync } from 'tinyglobby';
import { ROOT } from '../../scripts/lib/paths';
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
      ...['cli.js', 'commands.js', 'servers.js', 'bmc.js'].map((file) => `dist/${file}`),
      'docs/diagnostics.md',
      ...['seeprom.js', 'seeprom.css', 'bus.js', 'bus.css'].map((file) => `dist/webview/${file}`),
      'server/library/seeprom.spiseq',
      'client/media/newProgram.spiseq',
    ];
    const missing = [...named, ...loaded, 'README.md', 'LICENSE.txt'].filter((f) => !contents(f));
    assert.deepEqual(missing, []);
  });

  it('has a README that needs no other file, and names only commands that exist', () => {
    const readme = contents('README.md')!;
    assert.doesNotMatch(readme, /\]\(|npm /);
    const { commands, debuggers } = JSON.parse(contents('package.json')!).contributes;
    const known = [
      ...commands.map(({ title }) => title),
      ...debuggers[0].configurationSnippets.map(({ label }) => label),
      'SPI Sequencer',
      'F5',
    ];
    const named = [...readme.matchAll(/\*\*(.+?)\*\*/g)].map(([, name]) => name);
    assert.ok(named.includes('Open Manual'));
    assert.deepEqual(
      named.filter((name) => !known.includes(name)),
      [],
    );
  });

  it('holds every file that its manual links to', () => {
    const pages = [...entries.keys()].filter((file) => file.startsWith(`${FOLDER}docs/`));
    assert.ok(pages.includes(`${FOLDER}docs/tutorial.md`));
    const targets = pages.flatMap((page) =>
      (String(entries.get(page)).match(/(?<=\]\()(?!https?:|#)[^)#]+/g) ?? []).map((link) =>
        posix.join(FOLDER, 'docs', link).toLowerCase(),
      ),
    );
    const isHeld = (target: string) => [...entries.keys()].some((file) => file.startsWith(target));
    assert.deepEqual(
      targets.filter((target) => !isHeld(target)),
      [],
    );
  });

  it('holds every C header', () => {
    const headers = globSync('server/include/**', { cwd: ROOT });
    assert.ok(headers.includes('server/include/spiseq.h'));
    assert.deepEqual(
      headers.filter((file) => !contents(file)),
      [],
    );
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
