// Nests a file's lines into blocks, and reports every mistake of syntax.
import type { Report } from '../diagnostic';
import { LIMITS } from '../limits';
import type { SourceFile } from './sourceFile';
import { isBlock, isScope, type Block, type Statement } from './syntax';
import type { Span } from '../textFile';
import { keywordNamed, type Home } from '../vocabulary';
import type { ParsedLine } from './parser';
import { recover } from './recovery';
import { reportBroken } from './syntaxError';

const WHERE: Readonly<Record<Home, string>> = {
  file: 'outside any block',
  sequence: 'in a sequence',
  host: 'in a routine or a test',
};

export function nest(file: SourceFile, lines: readonly ParsedLine[], report: Report): Statement[] {
  const nester = new Nester(file, report);
  for (const line of lines) nester.take(line);
  nester.closeAll();
  return nester.top;
}

class Nester {
  readonly top: Statement[] = [];
  private readonly open: Block[] = [];
  /** A block whose `end` stood to the left of it: likely the one that lacks its own. */
  private suspect: Block | undefined;
  private lastEnd = 0;
  private errors = 0;
  /** The line has its one error. */
  private blamed = false;

  constructor(
    private readonly file: SourceFile,
    private readonly reportAny: Report,
  ) {}

  take({ label, statement, complaint }: ParsedLine): void {
    this.blamed = false;
    if (complaint) this.report(complaint.code, this.file.place(complaint), complaint.message);
    if (label) this.put({ ...label, kind: 'label', name: label });
    if (statement?.kind === 'broken') {
      if (!this.silent) reportBroken(this.file, statement, this.home, this.report);
      this.put(recover(statement, this.home));
    } else if (statement) {
      this.put(statement);
    }
    this.lastEnd = (statement ?? label)?.end ?? this.lastEnd;
  }

  closeAll(): void {
    const innermost = this.open.at(-1);
    if (!innermost) return;
    const block = this.suspect ?? innermost;
    const { blamed } = this;
    // A guess at a broken line may have opened a block that was never meant.
    this.blamed = this.open.some((open) => this.isGuess(open));
    this.complain(block, `This \`${block.keyword.text}\` has no \`end\`.`);
    this.blamed = blamed;
    for (const unclosed of this.open.splice(0)) unclosed.extent = this.lastEnd;
  }

  private get home(): Home {
    const outermost = this.open[0];
    if (!outermost) return 'file';
    return outermost.kind === 'sequence' ? 'sequence' : 'host';
  }

  private get silent(): boolean {
    return this.blamed || this.errors > LIMITS.syntaxErrors;
  }

  private put(statement: Statement): void {
    if (statement.kind === 'end') this.close(statement);
    else if (statement.kind === 'else') this.turn(statement);
    else {
      if (isScope(statement)) {
        this.closeAll();
        this.suspect = undefined;
      }
      if (this.fits(statement)) this.body.push(statement);
      if (isBlock(statement)) this.open.push(statement);
    }
  }

  private get body(): Statement[] {
    const block = this.open.at(-1);
    if (!block) return this.top;
    return block.kind === 'if' && block.else ? block.otherwise : block.body;
  }

  private fits(statement: Statement): boolean {
    if (statement.kind === 'broken') return true;
    if (isBlock(statement) && this.open.length === LIMITS.nesting) {
      this.complain(statement, `Blocks may nest at most ${LIMITS.nesting} deep.`);
      return false;
    }
    const [what, home] = describe(statement);
    if (home === this.home) return true;
    const span = 'keyword' in statement ? statement.keyword : statement;
    const hint = home === 'file' ? ' Move it, or add the `end` that is missing above.' : '';
    this.complain(span, `${what} belongs ${WHERE[home]}, not ${WHERE[this.home]}.${hint}`);
    return false;
  }

  private close(end: Span): void {
    const block = this.open.pop();
    if (!block) {
      // What stood outside any block has been reported, and may have been its first line.
      this.blamed ||= this.errors > 0;
      this.complain(end, 'This `end` has no block to close.');
      return;
    }
    block.close = end;
    block.extent = end.end;
    const column = ({ start }: Span): number => this.file.positionAt(start).character;
    if (column(end) < column(block)) this.suspect ??= block;
  }

  private turn(otherwise: Span): void {
    const block = this.open.at(-1);
    if (block?.kind !== 'if') this.complain(otherwise, 'This `else` has no `if`.');
    else if (block.else) this.complain(otherwise, 'This `if` has an `else` already.');
    else block.else = otherwise;
  }

  private isGuess({ keyword }: Block): boolean {
    return this.file.textAt(keyword).toLowerCase() !== keyword.text;
  }

  private complain(span: Span, message: string): void {
    this.report('syntax', this.file.place(span), message);
  }

  private readonly report: Report = (code, place, message, details) => {
    if (this.silent) return;
    this.blamed = true;
    if (this.errors++ < LIMITS.syntaxErrors) this.reportAny(code, place, message, details);
    else {
      const enough = `After ${LIMITS.syntaxErrors} syntax errors, no more are shown. Is this a .spiseq file?`;
      this.reportAny('syntax', place, enough);
    }
  };
}

function describe(statement: Exclude<Statement, { kind: 'broken' }>): [what: string, home: Home] {
  if (statement.kind === 'label') return ['A label', 'sequence'];
  if (statement.kind === 'invoke') return ['A call', 'host'];
  const { text } = statement.keyword;
  return [`\`${text}\``, keywordNamed(text)?.home ?? 'host'];
}
