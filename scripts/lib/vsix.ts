import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BYTECODE_ENDING } from '../../server/src/node/bytecode';
import { inProject } from './paths';
import { run } from './script';

export const VSIX = inProject('spiseq.vsix');

const SHIPPED = [
  'dist',
  'syntaxes',
  'client/media',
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
  // The editor has a Node of its own, which could not use this one's bytecode.
  const filter = (path: string): boolean => !path.endsWith(BYTECODE_ENDING);
  for (const path of SHIPPED)
    cpSync(inProject(path), join(folder, path), { recursive: true, filter });
  const fields = Object.entries(JSON.parse(readFileSync(inProject('package.json'), 'utf8')));
  const manifest = Object.fromEntries(fields.filter(([field]) => !NPM_FIELDS.includes(field)));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, undefined, 2));
  const readme = join(folder, 'README.md');
  writeFileSync(readme, withoutRelativeLinks(readFileSync(readme, 'utf8')));
}

/** Packs what is built now. */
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
