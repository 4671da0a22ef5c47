import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProject } from './paths';
import { run } from './script';

export const VSIX = inProject('spiseq.vsix');

const SHIPPED = [
  'dist',
  'syntaxes',
  'client/media',
  'server/include',
  'server/library',
  'examples',
  'LICENSE',
];
/** The fields of package.json that only npm reads. */
const NPM_FIELDS = ['bin', 'files', 'scripts', 'devDependencies', 'overrides'];

/** Copies the built extension, and nothing else, into a folder. */
export function stageExtension(folder: string): void {
  for (const path of SHIPPED) cpSync(inProject(path), join(folder, path), { recursive: true });
  const fields = Object.entries(JSON.parse(readFileSync(inProject('package.json'), 'utf8')));
  const manifest = Object.fromEntries(fields.filter(([field]) => !NPM_FIELDS.includes(field)));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, undefined, 2));
  // The editor shows this page to someone who has the extension, and no clone of the repository.
  cpSync(inProject('client/README.md'), join(folder, 'README.md'));
  stageManual(join(folder, 'docs'));
}

/** The pictures are left out: they show the editor itself, and would double the package's size. */
function stageManual(folder: string): void {
  mkdirSync(folder);
  for (const page of readdirSync(inProject('docs')).filter((name) => name.endsWith('.md'))) {
    const text = readFileSync(inProject(`docs/${page}`), 'utf8');
    writeFileSync(join(folder, page), text.replace(/^!\[.*\n\n?/gm, ''));
  }
}

/** Packages the extension as it was last built. */
export function writeVsix(file: string): void {
  const folder = mkdtempSync(join(tmpdir(), 'spiseq-vsix-'));
  try {
    stageExtension(folder);
    const flags = ['--no-dependencies', '--allow-missing-repository', '--out', file];
    run(process.execPath, [require.resolve('@vscode/vsce/vsce'), 'package', ...flags], {
      cwd: folder,
      stdio: 'pipe',
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
