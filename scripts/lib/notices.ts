import { readdirSync, readFileSync } from 'node:fs';
import { inProject, writeAtomically } from './paths';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const RULE = '-'.repeat(80);

interface Manifest {
  name: string;
  version: string;
  license: string;
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(inProject(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json')) as Manifest;
  const files = readdirSync(inProject(folder)).filter((file) => /^licen[cs]e/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship.`);
  return [`${RULE}\n${name} ${version} (${license})\n${RULE}`, ...files.map(read)].join('\n\n');
}

/** Minifying drops the licences of the bundled packages, so they ship in a file of their own. */
export function writeNotices(bundledFiles: string[]): void {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = [...folders].sort().map(noticeOf);
  const text = ['spiseq contains code and fonts from these packages.', ...notices].join('\n\n');
  writeAtomically(inProject('dist', 'THIRD-PARTY-NOTICES.txt'), `${text}\n`);
}
