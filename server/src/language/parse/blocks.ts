// Nests a file's lines into blocks, and reports all syntax errors.
import type { Report } from '../diagnostic';
import { LIMITS } from '../limits';
import {
  isBlock,
  isElseIf,
  isScope,
  type Block,
  type Broken,
  type If,
  type Statement,
} from './syntax';
import type { Span, TextFile } from '../textFile';
import { keywordNamed, type Section } from '../vocabulary';
import type { ParsedLine } from './parser';
import { branchTargetsIn, recover } from './recovery';
import { isAssignment, leadingWord, reportBroken } from './syntaxError';

const WHERE: Readonly<Record<Section, string>> = {
  file: 'outside any block',
  sequence: 'in a sequence',
  host: 'in a routine or a test',
};

export function nest(file: TextFile, lines: readonly ParsedLine[], report: Report): Statement[] {
  const nester = new Nester(file, lines, report);
  for (const line of lines) nester.take(line);
  nester.closeAll();
  return nester.top;
}

class Nester {
  readonly top: Statement[] = [];
  private readonly open: Block[] = [];
  /** How many of the open blocks are an `else if`. */
  private elseIfs = 0;
  private branchTargets: ReadonlySet<string> | undefined;
  /** A block that was closed by an `end` with less indentation. Its own `end` is likely missing. */
  private suspect: Block | undefined;
  private lastEnd = 0;
  private errors = 0;
  /** A line gets at most one error. */
  private lineHasError = false;

  constructor(
    private readonly file: TextFile,
    private readonly lines: readonly ParsedLine[],
    private readonly reportAny: Report,
  ) {}

  take({ label, statement, tokenError }: ParsedLine): void {
    this.lineHasError = false;
    if (tokenError) this.report(tokenError.code, this.file.place(tokenError), tokenError.message);
    if (label) this.put({ ...label, kind: 'label', name: label });
    if (statement?.kind === 'broken') {
      this.takeBroken(statement);
    } else if (statement?.kind === 'assign' && this.section === 'file') {
      // This is most likely meant as a constant.
      this.takeBroken({ ...statement, kind: 'broken', words: [statement.name] });
    } else if (statement) {
      this.put(statement);
    }
    this.lastEnd = (statement ?? label)?.end ?? this.lastEnd;
  }

  closeAll(): void {
    const innermost = this.open.findLast((block) => !isElseIf(block));
    if (!innermost) return;
    const block = this.suspect ?? innermost;
    const { lineHasError } = this;
    // A guess at a broken line may have opened a block that was never meant.
    this.lineHasError = this.open.some((open) => this.isGuess(open));
    this.reportError(block, `This \`${block.keyword.text}\` has no \`end\`.`);
    this.lineHasError = lineHasError;
    for (const unclosed of this.open.splice(0)) unclosed.extent = this.lastEnd;
    this.elseIfs = 0;
  }

  private takeBroken(broken: Broken): void {
    const { file, section } = this;
    const word = leadingWord(broken);
    const isLabel =
      section === 'sequence' &&
      word !== undefined &&
      !keywordNamed(word.text) &&
      (this.branchTargets ??= branchTargetsIn(this.lines)).has(word.text);
    if (!this.silent) reportBroken({ file, broken, section, isLabel }, this.report);
    if (isLabel) this.put({ ...word, kind: 'label', name: word });
    this.put(
      isLabel || isAssignment(file, broken)
        ? broken
        : recover(broken, file.textAt(broken), section),
    );
  }

  private get section(): Section {
    const outermost = this.open[0];
    if (!outermost) return 'file';
    return outermost.kind === 'sequence' ? 'sequence' : 'host';
  }

  private get silent(): boolean {
    return this.lineHasError || this.errors > LIMITS.syntaxErrors;
  }

  private put(statement: Statement): void {
    if (statement.kind === 'end') this.close(statement);
    else if (statement.kind === 'else') this.turn(statement);
    else if (isElseIf(statement)) this.chain(statement);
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
    if (isBlock(statement) && this.open.length - this.elseIfs === LIMITS.nesting) {
      this.reportError(statement, `Blocks may nest at most ${LIMITS.nesting} deep.`);
      return false;
    }
    const isJump = statement.kind === 'break' || statement.kind === 'continue';
    if (isJump && !this.open.some(({ kind }) => kind === 'while' || kind === 'repeat')) {
      this.reportError(
        statement,
        `\`${statement.kind}\` belongs in a \`while\` or \`repeat\` loop.`,
      );
      return false;
    }
    const [what, section] = describe(statement);
    if (section === this.section) return true;
    const span = 'keyword' in statement ? statement.keyword : statement;
    const hint = section === 'file' ? ' Move it, or add the `end` that is missing above.' : '';
    this.reportError(span, `${what} belongs ${WHERE[section]}, not ${WHERE[this.section]}.${hint}`);
    return false;
  }

  private close(end: Span): void {
    const block = this.open.pop();
    if (!block) {
      // An earlier error may have been the line that was meant to open this block.
      this.lineHasError ||= this.errors > 0;
      this.reportError(end, 'This `end` has no block to close.');
      return;
    }
    block.close = end;
    block.extent = end.end;
    if (isElseIf(block)) {
      this.elseIfs--;
      this.close(end);
      return;
    }
    const column = ({ start }: Span): number => start - this.file.lineAt(start).start;
    if (column(end) < column(block)) this.suspect ??= block;
  }

  /** Starts the `else` part of the innermost `if`, and returns whether there is one to start. */
  private turn(otherwise: Span): boolean {
    const block = this.open.at(-1);
    if (block?.kind !== 'if') this.reportError(otherwise, 'This `else` has no `if`.');
    else if (block.else) this.reportError(otherwise, 'This `if` has an `else` already.');
    else block.else = otherwise;
    return block?.kind === 'if' && block.else === otherwise;
  }

  private chain(elseIf: If): void {
    if (this.elseIfs === LIMITS.elseIfs) {
      this.reportError(
        elseIf,
        `At most ${LIMITS.elseIfs} \`else if\` lines may follow each other.`,
      );
    } else if (this.turn(elseIf.keyword)) {
      this.body.push(elseIf);
      this.open.push(elseIf);
      this.elseIfs++;
    }
  }

  private isGuess({ keyword }: Block): boolean {
    return this.file.textAt(keyword).toLowerCase() !== keyword.text;
  }

  private reportError(span: Span, message: string): void {
    this.report('syntax', this.file.place(span), message);
  }

  private readonly report: Report = (code, place, message, details) => {
    if (this.silent) return;
    this.lineHasError = true;
    if (this.errors++ < LIMITS.syntaxErrors) this.reportAny(code, place, message, details);
    else {
      const enough = `After ${LIMITS.syntaxErrors} syntax errors, no more are shown. Is this a .spiseq file?`;
      this.reportAny('syntax', place, enough);
    }
  };
}

function describe(
  statement: Exclude<Statement, { kind: 'broken' }>,
): [what: string, section: Section] {
  if (statement.kind === 'label') return ['A label', 'sequence'];
  if (statement.kind === 'invoke') return ['A call', 'host'];
  if (statement.kind === 'assign') return ['An assignment', 'host'];
  const { text } = statement.keyword;
  return [`\`${text}\``, keywordNamed(text)?.section ?? 'host'];
}
