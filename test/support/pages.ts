// The README and the docs, as text.
import fs from 'node:fs';
import { inProject } from '../../scripts/lib/paths';

export const PAGES = [
  'README.md',
  'client/README.md',
  ...fs
    .readdirSync(inProject('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export function read(page: string) {
  return fs.readFileSync(inProject(page), 'utf8');
}

/** The fenced blocks. `words` are those after the language, and `line` counts from 1. */
export function blocksOf(markdown: string) {
  return [...markdown.matchAll(/^( *)```(.*)\n([^]*?)^\1```$/gm)].map(
    ({ 1: indent, 2: info, 3: body, index }) => {
      const [language, ...words] = info.split(' ');
      const text = body.replace(new RegExp(`^${indent}`, 'gm'), '');
      return { language, words, text, line: markdown.slice(0, index).split('\n').length };
    },
  );
}
