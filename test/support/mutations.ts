// The shipped programs, and seeded damage to them.
import fs from 'node:fs';
import fc from 'fast-check';
import { inProject } from '../../scripts/lib/paths';

export const SHIPPED_PROGRAMS = ['examples', 'server/library', 'client/media'].flatMap((folder) =>
  fs
    .readdirSync(inProject(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.spiseq'))
    .sort()
    .map((name) => `${folder}/${name}`),
);

const TEXTS = SHIPPED_PROGRAMS.map((name) => fs.readFileSync(inProject(name), 'utf8'));

// prettier-ignore
const SCRAPS = [
  '', '', ' ', '   ', '\t', '\n', '\r', '\r\n', '\nend\n', '\nelse\n', '\nsequence s\n', '\nif 1\n', 'stop()',
  '"', 'x"', '\\', '(', ')', '[', ']', ',', ':', '.', '=', '<', '~', ';', ' ; c\n', '//', '0x', '010',
  '😀', '\uD83D', 'é', 'e\u0301', '\uFEFF', '\u00A0', '\u2028', '\0', 'constructor', '__proto__', 'main',
];

/** Replaces a few characters, or none, with a scrap. */
export const damage = fc
  .record({ at: fc.noBias(fc.nat()), length: fc.nat(12), scrap: fc.constantFrom(...SCRAPS) })
  .map(({ at, length, scrap }) => (text: string) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + scrap + text.slice(start + (length > 6 ? 0 : length));
  });

/** At most this many lines of a shipped program, from the start of a paragraph, damaged. */
export function mutants(lines: number) {
  const paragraphs = TEXTS.flatMap((text) =>
    Array.from(text.matchAll(/^|(?<=\n\n)(?=\S)/g), ({ index }) =>
      text.slice(index).split('\n').slice(0, lines).join('\n'),
    ),
  );
  return fc
    .tuple(fc.noBias(fc.constantFrom(...paragraphs)), fc.array(damage, { maxLength: 5 }))
    .map(([text, changes]) => changes.reduce((damaged, change) => change(damaged), text));
}
