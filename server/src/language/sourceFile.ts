import { allowancesIn, type Allowance } from './allow';
import type { Code } from './codes';
import { diagnostic, type Diagnostic, type Place } from './diagnostic';
import { nest } from './parse/blocks';
import { parseLines, type ParsedLine } from './parse/parser';
import { reparse } from './parse/reparse';
import { contains, type Line, type Span, type Statement } from './syntax';

/** Both count from 0, and `character` counts UTF-16 units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** One text, parsed. It is immutable, and knows nothing of other files. */
export class SourceFile {
  /** One for each line of the text, as written: a broken line is `broken` here. */
  readonly lines: readonly ParsedLine[];
  /** The top level, with blocks nested and broken lines recovered as far as they can be. */
  readonly statements: readonly Statement[];
  readonly syntaxErrors: readonly Diagnostic[];
  private allowances: readonly Allowance[] | undefined;

  /** An `earlier` version of the text changes nothing but the time that this takes. */
  constructor(
    readonly path: string,
    readonly text: string,
    earlier?: SourceFile,
  ) {
    const lines = earlier ? reparse(text, earlier) : parseLines(text);
    const errors: Diagnostic[] = [];
    this.lines = lines;
    this.statements = nest(this, lines, (...found) => errors.push(diagnostic(...found)));
    this.syntaxErrors = errors;
  }

  /** The line end that the file uses first. */
  get eol(): string {
    return /\r\n|\r|\n/.exec(this.text)?.[0] ?? '\n';
  }

  place({ start, end }: Span): Place {
    return { file: this, start, end };
  }

  textAt({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Counted from 0. */
  lineNumberAt(offset: number): number {
    let low = 0;
    for (let high = this.lines.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.lines[middle]!.start <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  isOnlyComment(number: number): boolean {
    const line = this.lines[number];
    return line?.comment !== undefined && !line.statement && !line.label;
  }

  /** Where the comment lines just above a line start. With none, that line itself. */
  firstCommentAbove(number: number): number {
    while (this.isOnlyComment(number - 1)) number--;
    return number;
  }

  lineAt(offset: number): Line {
    return this.lines[this.lineNumberAt(offset)]!;
  }

  positionAt(offset: number): Position {
    const line = this.lineNumberAt(offset);
    return { line, character: offset - this.lines[line]!.start };
  }

  /** A position past the end of its line, or of the text, means that end. */
  offsetAt({ line, character }: Position): number {
    const found = this.lines[Math.max(0, line)];
    return found ? Math.min(found.start + Math.max(0, character), found.end) : this.text.length;
  }

  /** Whether an `; allow` comment covers this offset. */
  allows(code: Code, offset: number): boolean {
    this.allowances ??= allowancesIn(this);
    return this.allowances.some((allowed) => allowed.code === code && contains(allowed, offset));
  }
}

/** `file:line:column`, counted from 1. */
export function describePlace({ file, start }: Place, path = file.path): string {
  const { line, character } = file.positionAt(start);
  return `${path}:${line + 1}:${character + 1}`;
}
