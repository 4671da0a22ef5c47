// Lays a file out, line for line. It changes only white space, and no line that has a syntax error.
import type { SourceEdit } from '../diagnostic';
import { applyEdits, smallestEdit } from '../edits';
import { LIMITS } from '../limits';
import { printStatement } from './printer';
import type { SourceFile } from '../parse/sourceFile';
import { extentOf, isBlock, type Line, type Statement } from '../parse/syntax';
import { flatten } from '../parse/walk';

const INDENT = 4;
const COMMENT_GAP = 2;
/** A line that is longer than its neighbours by more than this is not aligned with them. */
const MOST_PADDING = 24;

interface Row {
  readonly line: Line;
  /** The formatted line, with its indentation and without its comment. */
  code: string;
  commentColumn: number;
  /** The line is only a comment, which continues the trailing comment of the line above. */
  readonly continues: boolean;
}

/** Indexed by line number. A line that must not be changed has no row. */
type Rows = readonly (Row | undefined)[];

export function format(file: SourceFile): string {
  return applyEdits(file.text, formattingEdits(file));
}

/** Gives at most one edit for each line. */
export function formattingEdits(file: SourceFile): SourceEdit[] {
  if (file.syntaxErrors.length > LIMITS.syntaxErrors) return [];
  const rows = rowsOf(file);
  alignConstants(rows);
  alignComments(file, rows);
  return rows.flatMap((row, number) => {
    if (!row) return [];
    const { line, code, commentColumn } = row;
    const comment = line.comment?.text.trimEnd();
    const text = comment ? code + ' '.repeat(commentColumn - width(code)) + comment : code;
    const lacksEnd = number === rows.length - 1 && text !== '';
    const whole = lacksEnd ? text + file.eol : text;
    return whole === file.textAt(line) ? [] : smallestEdit(file, line, whole);
  });
}

function rowsOf(file: SourceFile): Rows {
  const depths = depthsOf(file);
  const hasError = new Set(file.syntaxErrors.map(({ place }) => file.lineNumberAt(place.start)));
  const column = ({ start, comment }: Line): number | undefined =>
    comment && width(file.text.slice(start, comment.start));
  const rows: (Row | undefined)[] = [];
  for (const [number, line] of file.lines.entries()) {
    const depth = depths[number];
    // Emptying a line between a CR and an LF would make one line end of the two.
    const isBlank = !line.label && !line.statement && !line.comment;
    const isWedged = isBlank && file.text[line.start - 1] === '\r' && file.text[line.end] === '\n';
    if (
      depth === undefined ||
      hasError.has(number) ||
      isWedged ||
      line.statement?.kind === 'broken'
    ) {
      rows.push(undefined);
      continue;
    }
    const above = rows.at(-1);
    const code = codeOf(file, line, INDENT * depth);
    const continues =
      !code && above !== undefined && isTrailing(above) && column(above.line) === column(line);
    const headsLabel = column(line) === 0 && file.lines[number + 1]?.label;
    rows.push({ line, code, continues, commentColumn: headsLabel ? 0 : INDENT * depth });
  }
  return rows;
}

/**
 * The nesting depth of each line. A block with no `end` gets no depths and so keeps its indentation,
 * which shows the user where the `end` belongs.
 */
function depthsOf(file: SourceFile): (number | undefined)[] {
  const depths: (number | undefined)[] = file.lines.map(() => 0);
  for (const block of flatten(file.statements).filter(isBlock)) {
    const [first, last] = linesOf(file, block);
    const depth = depths[first];
    if (depth === undefined) continue;
    if (!block.close) depths.fill(undefined, first, last + 1);
    else depths.fill(depth + 1, first + 1, last);
    if (block.close && block.kind === 'if' && block.else) {
      depths[file.lineNumberAt(block.else.start)] = depth;
    }
  }
  return depths;
}

function codeOf(file: SourceFile, { label, statement }: Line, indent: number): string {
  const margin = label ? `${file.textAt(label)}:` : '';
  if (!statement) return margin;
  return (margin && `${margin} `).padEnd(indent) + printStatement(file, statement);
}

function alignConstants(rows: Rows): void {
  const isConstant = ({ line }: Row): boolean => line.statement?.kind === 'constant';
  for (const run of runsOf(rows, (row) => isConstant(row) || row.continues)) {
    const head = (code: string): string => code.slice(0, code.indexOf(',') + 1);
    for (const group of similarInWidth(run.filter(isConstant), ({ code }) => width(head(code)))) {
      for (const row of group.rows) {
        const padding = ' '.repeat(group.widest - width(head(row.code)));
        row.code = row.code.replace(',', `,${padding}`);
      }
    }
  }
}

/** The comments of neighbouring lines share a column, and so do all those inside one sequence. */
function alignComments(file: SourceFile, rows: Rows): void {
  const sequences = file.statements
    .filter(({ kind }) => kind === 'sequence')
    .map((sequence) => linesOf(file, sequence))
    .map(([first, last]) => rows.slice(first + 1, last).filter((row) => row && isTrailing(row)));
  const inSequence = new Set(sequences.flat());
  const others = runsOf(rows, (row) => isTrailing(row) && !inSequence.has(row));
  for (const run of [...sequences.flatMap((run) => runsOf(run, () => true)), ...others]) {
    const coded = run.filter(({ continues }) => !continues);
    for (const group of similarInWidth(coded, ({ code }) => width(code))) {
      for (const row of group.rows) row.commentColumn = group.widest + COMMENT_GAP;
    }
  }
  for (const [number, row] of rows.entries()) {
    if (row?.continues) row.commentColumn = rows[number - 1]!.commentColumn;
  }
}

function isTrailing({ line, code, continues }: Row): boolean {
  return line.comment !== undefined && (code !== '' || continues);
}

function runsOf(rows: Rows, belongs: (row: Row) => boolean): Row[][] {
  const runs: Row[][] = [[]];
  for (const row of rows) {
    if (row && belongs(row)) runs.at(-1)!.push(row);
    else if (runs.at(-1)!.length > 0) runs.push([]);
  }
  return runs;
}

interface Group {
  readonly rows: Row[];
  narrowest: number;
  widest: number;
}

function similarInWidth(rows: readonly Row[], widthOf: (row: Row) => number): Group[] {
  const groups: Group[] = [];
  for (const row of rows) {
    const own = widthOf(row);
    const last = groups.at(-1);
    if (last && own - last.narrowest <= MOST_PADDING && last.widest - own <= MOST_PADDING) {
      last.rows.push(row);
      last.narrowest = Math.min(last.narrowest, own);
      last.widest = Math.max(last.widest, own);
    } else {
      groups.push({ rows: [row], narrowest: own, widest: own });
    }
  }
  return groups;
}

function linesOf(file: SourceFile, statement: Statement): [first: number, last: number] {
  const { start, end } = extentOf(statement);
  return [file.lineNumberAt(start), file.lineNumberAt(end)];
}

/** The width in characters. A combining accent takes none. */
function width(text: string): number {
  return Array.from(text.replace(/\p{M}/gu, '')).length;
}
