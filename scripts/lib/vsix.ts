import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  'docs/diagnostics.md',
  'README.md',
  'LICENSE',
];
/** The fields of package.json that only npm reads. */
const NPM_FIELDS = ['bin', 'files', 'scripts', 'devDependencies', 'overrides'];

const RELATIVE_IMAGE = /!\[[^\]]*\]\((?!https:)[^)]*\)/g;
const RELATIVE_LINK = /\[([^\]]*)\]\((?!https:|#)[^)]*\)/g;

/** An extension's page in the editor cannot show or open the files of the repository. */
function withoutRelativeLinks(markdown: string): string {
  return markdown.replace(RELATIVE_IMAGE, '').replace(RELATIVE_LINK, '$1');
}

/** Copies the built extension, and nothing else, into a folder. */
export function stageExtension(folder: string): void {
  for (const path of SHIPPED) cpSync(inProject(path), join(folder, path), { recursive: true });
  const fields = Object.entries(JSON.parse(readFileSync(inProject('package.json'), 'utf8')));
  const manifest = Object.fromEntries(fields.filter(([field]) => !NPM_FIELDS.includes(field)));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, undefined, 2));
  const readme = join(folder, 'README.md');
  writeFileSync(readme, withoutRelativeLinks(readFileSync(readme, 'utf8')));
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
