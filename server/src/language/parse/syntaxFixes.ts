// Quick fixes for lines that do not parse. One is offered only if the corrected line parses.
import type { Fix } from '../diagnostic';
import { smallestEdit } from '../edits';
import type { Span, TextFile } from '../textFile';
import type { Section } from '../vocabulary';
import { DECLARATION } from './foreignSyntax';
import { failureIn } from './parser';

/** A longer line is generated, and not worth parsing again for each guess. */
const LONGEST_LINE = 1000;

type Correction = readonly [title: string, correct: (line: string) => string];

function rewrite(title: string, pattern: RegExp, replacement: string): Correction {
  return [title, (line) => line.replace(pattern, replacement)];
}

const PLAIN_END = rewrite('Change to `end`', /^end_?[a-z]+$/i, 'end');

const CORRECTIONS: Readonly<Record<Section, readonly Correction[]>> = {
  file: [
    rewrite('Change `=` to a comma', /^(\.equ\s+\p{ID_Continue}+)\s*=\s*/iu, '$1, '),
    rewrite('Add the comma', /^(\.equ\s+\p{ID_Continue}+)\s+/iu, '$1, '),
    rewrite('Change to `.equ`', /^#\s*define\s+(\p{ID_Continue}+)\s+/u, '.equ $1, '),
    rewrite('Change to `.equ`', /^(\p{ID_Continue}+)\s*=\s*/u, '.equ $1, '),
    rewrite('Change to `.include`', /^#\s*include\b/, '.include'),
    ['Add a default of 1', withDefaults],
  ],
  sequence: [PLAIN_END],
  host: [
    PLAIN_END,
    rewrite('Change to `else if`', /^(elseif|elif|elsif)\b/i, 'else if'),
    rewrite('Remove `let`', /^let\s+(?=\p{ID_Continue}+\s*[-+*/%&|^<>])/iu, ''),
    rewrite('Change to `let`', DECLARATION, 'let '),
    rewrite('Put the sign after the name', /^(\+\+|--)\s*(.*)/, '$2$1'),
  ],
};

export function syntaxFixes(file: TextFile, statement: Span, section: Section): Fix[] {
  const line = file.textAt(statement);
  if (line.length > LONGEST_LINE) return [];
  return CORRECTIONS[section].flatMap(([title, correct]) => {
    const corrected = correct(line);
    if (corrected === line || failureIn(corrected, section === 'sequence')) return [];
    return { title, edits: [smallestEdit(file, statement, corrected)] };
  });
}

/** The default is 1 since a parameter is most often a count or a length, for which 0 is an error. */
function withDefaults(header: string): string {
  const failure = /^sequence\b/i.test(header) ? failureIn(header, false) : undefined;
  if (!failure?.expected.includes('=')) return header;
  const [before, after] = [header.slice(0, failure.offset), header.slice(failure.offset)];
  return /^[,)]/.test(after) ? withDefaults(`${before.trimEnd()} = 1${after}`) : header;
}
