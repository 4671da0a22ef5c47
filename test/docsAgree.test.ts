// Holds the reference pages to the tables in the source, and every link to its target.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../scripts/lib/paths';
import { SEVERITIES } from '../server/src/language/codes';
import { FUNCTIONS, usageOf } from '../server/src/language/semantics/functions';
import { LIMITS, mebibytes } from '../server/src/language/limits';
import { KEYWORDS } from '../server/src/language/vocabulary';
import { OPCODES_PER_ACCESS } from '../server/src/simulator/spi/sequencer';
import { spiseq } from './support/cli';
import { blocksOf, PAGES, read } from './support/pages';
import { programOf } from './support/programs';

const prose = (markdown: string) => markdown.replace(/^ *```[^]*?^ *```$/gm, '');
const lacking = (page: string, words: string[]) =>
  words.filter((word) => !prose(read(page)).includes(word));

describe('the docs', () => {
  it('explain each diagnostic, with its severity and an example', () => {
    const sections = read('docs/diagnostics.md').split(/^## /m).slice(2);
    const documented = sections.map((section) => {
      const [, code, severity] = /^(.*)\n\n\*\*(\w+)\./.exec(section)!;
      assert.deepEqual(blocksOf(section)[0].words, [code]);
      return [code, severity.toLowerCase()];
    });
    assert.deepEqual(documented, Object.entries(SEVERITIES));
  });

  it('name each keyword and function', () => {
    const words = [...KEYWORDS.map(({ word }) => word), ...FUNCTIONS.map(usageOf)];
    assert.deepEqual(
      lacking(
        'docs/language.md',
        words.map((word) => `\`${word}`),
      ),
      [],
    );
  });

  it('name only what the library has, with its parameters', () => {
    const { libraryGlobals } = programOf('.include <seeprom>').names;
    const usages = [...libraryGlobals.values()].map(({ kind, name, node }) =>
      kind === 'routine'
        ? `${name.text}(${node.parameters.map((one) => one.name.text).join(', ')})`
        : name.text,
    );
    const named = prose(read('docs/library.md')).match(/(?<=`)seeprom_[^`]*/g) ?? [];
    assert.ok(named.length > 20);
    assert.deepEqual(
      named.filter((usage) => !usages.includes(usage)),
      [],
    );
  });

  it('name each command and each flag', () => {
    const commands = spiseq(['--help']).stdout.match(/(?<=^ {2})(?!spiseq|help)[a-z]+/gm) ?? [];
    assert.equal(commands.length, 12);
    assert.deepEqual(
      lacking(
        'docs/cli.md',
        commands.map((command) => `\`${command}`),
      ),
      [],
    );
    const flags = commands.flatMap(
      (command) => spiseq([command, '--help']).stdout.match(/(?<=^ {2})--[\w-]+/gm) ?? [],
    );
    const all = PAGES.map(read).join();
    assert.deepEqual(
      [...new Set(flags)].filter((flag) => !all.includes(flag)),
      [],
    );
  });

  it('state the limits as they are', () => {
    const { sourceBytes, byteString, bytesHeld, outputCharacters, delayNs, ...counts } = LIMITS;
    const figures = [
      ...[sourceBytes, byteString, bytesHeld, outputCharacters].map(mebibytes),
      ...[...Object.values(counts), OPCODES_PER_ACCESS].map((count) =>
        count.toLocaleString('en-US'),
      ),
    ];
    assert.deepEqual(
      lacking(
        'docs/limits.md',
        figures.map((figure) => ` ${figure} `.trimEnd()),
      ),
      [],
    );
  });

  it('link only to pages and headings that exist', () => {
    const anchorsOf = (page: string) =>
      (prose(read(page)).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = PAGES.flatMap((page) =>
      (prose(read(page)).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [])
        .filter((link) => {
          const [file, anchor] = link.split('#');
          const target = file ? path.join(path.dirname(page), file) : page;
          return (
            !fs.existsSync(inProject(target)) || (anchor && !anchorsOf(target).includes(anchor))
          );
        })
        .map((link) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });

  it('are all listed in the README', () => {
    assert.deepEqual(
      lacking(
        'README.md',
        PAGES.slice(1).map((page) => `(${page})`),
      ),
      [],
    );
  });
});
