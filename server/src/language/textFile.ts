// Text with line numbers. A diagnostic can stand in any file: a program, a log or C source.

/** Offsets into a text, in UTF-16 units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place extends Span {
  readonly file: TextFile;
}

/** Both count from 0, and `character` counts UTF-16 units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** The index of the last of these sorted spans that starts at or before `offset`, or else 0. */
export function indexAt(spans: readonly Span[], offset: number): number {
  let low = 0;
  for (let high = spans.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (spans[middle]!.start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** It is immutable. It may hold only some lines of its file, starting at `firstLine`. */
export class TextFile<Line extends Span = Span> {
  constructor(
    readonly path: string,
    readonly text: string,
    readonly lines: readonly Line[],
    private readonly firstLine = 0,
  ) {}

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
    return this.firstLine + indexAt(this.lines, offset);
  }

  lineAt(offset: number): Line {
    return this.lines[indexAt(this.lines, offset)]!;
  }

  positionAt(offset: number): Position {
    return { line: this.lineNumberAt(offset), character: offset - this.lineAt(offset).start };
  }

  /** A position past the end of its line, or of the text, means that end. */
  offsetAt({ line, character }: Position): number {
    const found = this.lines[Math.max(0, line - this.firstLine)];
    return found ? Math.min(found.start + Math.max(0, character), found.end) : this.text.length;
  }

  /** Whether a comment in the file silences this diagnostic code at this offset. */
  allows(_code: string, _offset: number): boolean {
    return false;
  }
}

/**
 * The place of one line, counted from 0, in a file that is not held in memory, such as a long log.
 * It covers the line's text without its indentation.
 */
export function placeOfLine(path: string, line: number, text: string): Place {
  const file = new TextFile(path, text, [{ start: 0, end: text.length }], line);
  const end = text.trimEnd().length;
  return { file, start: Math.min(end, text.length - text.trimStart().length), end };
}

/** `file:line:column`, counted from 1. */
export function describePlace({ file, start }: Place, path = file.path): string {
  const { line, character } = file.positionAt(start);
  return `${path}:${line + 1}:${character + 1}`;
}
