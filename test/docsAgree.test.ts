// Holds the reference pages to the tables in the source, and every link to its target.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../scripts/lib/paths';
import { SEVERITIES } from '../server/src/language/codes';
import { FUNCTIONS, usageOf } from '../server/src/language/semantics/functions';
import { LIMITS, mebibytes } from '../server/src/language/limits';
import { KEYWORDS } from '../server/src/language/vocabulary';
import { OPCODES_PER_ACCESS } from '../server/src/simulator/system';
import { spiseq } from './support/cli';
import { blocksOf, PAGES, read } from './support/pages';
import { programOf } from './support/programs';

const prose = (markdown: string) => markdown.replace(/^ *```[^]*?^ *```$/gm, '');
const lacking = (page: string, words: string[]) =>
  words.filter((word) => !prose(read(page)).includes(word));

const count = (value: number) => value.toLocaleString('en-US');
const days = (ns: number) => (ns === 86_400e9 ? 'A day' : `${ns} ns`);

/** For each limit: how its row in docs/limits.md starts, and how the figure is written there. */
const LIMIT_ROWS: Record<string, [string, (value: number) => string]> = {
  sourceBytes: ['A source file', mebibytes],
  sourceLines: ['A source file', count],
  sourceTokens: ['Words, numbers', count],
  sequences: ['Sequences', count],
  tests: ['Tests in', count],
  elseIfs: ['`else if`', count],
  diagnostics: ['Static diagnostics', count],
  files: ['Files that', count],
  includeDepth: ['Includes within', count],
  nesting: ['Blocks within', count],
  operatorsOnALine: ['Operators on a line', count],
  evaluationDepth: ['Constants and operators', count],
  syntaxErrors: ['Syntax errors', count],
  outline: ['The outline', count],
  byteString: ['A byte string', mebibytes],
  bytesHeld: ['All byte strings', mebibytes],
  callDepth: ['Calls within', count],
  outputCharacters: ['What a run prints', mebibytes],
  steps: ['Steps in a run', count],
  delayNs: ['One `delay`', days],
  opcodesPerAccess: ['Opcodes after', count],
};

describe('the docs', () => {
  it('explain each diagnostic, with its severity and an example', () => {
    const sections = read('docs/diagnostics.md').split(/^## /m).slice(2);
    const documented = sections.map((section) => {
      const [, code, severity] = /^(.*)\n\n\*\*(\w+)\./.exec(section)!;
      // The example is a program, or a log for a finding that only a log can have.
      assert.ok(
        blocksOf(section).some(({ words }) => words.join() === code),
        `${code} has no example`,
      );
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
    assert.ok(commands.includes('check') && commands.includes('qtest'), commands.join());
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

  it('state each limit, in its own row', () => {
    const rows = read('docs/limits.md')
      .split('\n')
      .map((line) => line.split('|').map((cell) => cell.trim()));
    const stated = (subject: string) => rows.find(([, what]) => what?.startsWith(subject))?.[2];
    const figuresIn = (cell = '') => cell.match(/\d+(,\d{3})*( [KM]iB)?|A day/g) ?? [];
    const wrong = Object.entries({ ...LIMITS, opcodesPerAccess: OPCODES_PER_ACCESS }).flatMap(
      ([name, value]) => {
        if (!LIMIT_ROWS[name]) return `${name} is not in this test's LIMIT_ROWS`;
        const [subject, format] = LIMIT_ROWS[name];
        const isStated = figuresIn(stated(subject)).includes(format(value));
        return isStated ? [] : `"${subject}" should say ${format(value)}`;
      },
    );
    assert.deepEqual(wrong, []);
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
        PAGES.filter((page) => page.startsWith('docs/')).map((page) => `(${page})`),
      ),
      [],
    );
  });
});
