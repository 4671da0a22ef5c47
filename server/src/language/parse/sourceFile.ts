import { TextFile } from '../textFile';
import { Allowances } from './allow';
import { diagnostic, type Diagnostic } from '../diagnostic';
import { nest } from './blocks';
import { parseLines, type ParsedLine } from './parser';
import { reparse } from './reparse';
import type { Statement } from './syntax';

/** One parsed file. It knows nothing of the files that it includes. */
export class SourceFile extends TextFile<ParsedLine> {
  /** The top level, with blocks nested and broken lines recovered as far as they can be. */
  readonly statements: readonly Statement[];
  readonly syntaxErrors: readonly Diagnostic[];
  private allowances: Allowances | undefined;

  /** Passing an `earlier` version of the file makes parsing faster, and gives the same result. */
  constructor(path: string, text: string, earlier?: SourceFile) {
    super(path, text, earlier ? reparse(text, earlier) : parseLines(text));
    const errors: Diagnostic[] = [];
    this.statements = nest(this, this.lines, (...found) => errors.push(diagnostic(...found)));
    this.syntaxErrors = errors;
  }

  isOnlyComment(number: number): boolean {
    const line = this.lines[number];
    return line?.comment !== undefined && !line.statement && !line.label;
  }

  /** The first of the comment lines directly above line `number`, or `number` if there are none. */
  firstCommentAbove(number: number): number {
    while (this.isOnlyComment(number - 1)) number--;
    return number;
  }

  /** Whether an `; allow` comment covers this offset. */
  override allows(code: string, offset: number): boolean {
    this.allowances ??= new Allowances(this, this.statements);
    return this.allowances.covers(code, offset);
  }
}
