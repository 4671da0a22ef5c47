// `; allow CODE, CODE` silences diagnostics on its line, or in the whole block that its line opens.
import { isAllowable, isCode, type DiagnosticCode } from '../codes';
import { contains, extentOf, type Line, type Statement } from './syntax';
import { indexAt, type Place, type Span, type TextFile } from '../textFile';
import { flatten } from './walk';

interface Allowance extends Span {
  readonly code: DiagnosticCode;
}

/** `allow` must directly follow a comment sign, so that prose such as "we allow" does not match. */
const ALLOW = /(?:;|\/\/)\s*allow\s+([\w\s,-]+)/gi;

/** The list ends at the first word that is not a code. The rest is the user's reason. */
export function codesAllowedBy(comment: string): DiagnosticCode[] {
  if (!/allow/i.test(comment)) return [];
  return [...comment.matchAll(ALLOW)].flatMap(([, list = '']) => {
    const words = list.toLowerCase().split(/[\s,]+/);
    const reason = words.findIndex((word) => !isCode(word));
    return words.slice(0, reason < 0 ? undefined : reason).filter(isCode);
  });
}

/** Where a file's comments silence each code. */
export class Allowances {
  /** For each code, spans that are sorted and do not overlap. */
  private readonly spans = new Map<string, Span[]>();

  constructor(file: TextFile<Line>, statements: readonly Statement[]) {
    for (const allowance of allowancesIn(file, statements)) {
      const spans = this.spans.get(allowance.code) ?? [];
      // Blocks nest, so one that starts inside the last span also ends inside it.
      if (allowance.start > (spans.at(-1)?.end ?? -1)) spans.push(allowance);
      this.spans.set(allowance.code, spans);
    }
  }

  covers(code: string, offset: number): boolean {
    const spans = this.spans.get(code) ?? [];
    const span = spans[indexAt(spans, offset)];
    return span !== undefined && contains(span, offset);
  }
}

function allowancesIn(file: TextFile<Line>, statements: readonly Statement[]): Allowance[] {
  if (!/allow/i.test(file.text)) return [];
  let choices: Map<Span | undefined, Statement> | undefined;
  /** An allowance on an `else` line lasts to the `end` of its `if`. */
  const blockOf = (statement: Statement): Statement =>
    statement.kind === 'else'
      ? ((choices ??= ifsByElse(statements)).get(statement) ?? statement)
      : statement;

  return file.lines.flatMap(({ start, end, statement, comment }) => {
    if (!comment) return [];
    return codesAllowedBy(comment.text).map((code) => {
      const last = statement ? file.lineAt(extentOf(blockOf(statement)).end).end : end;
      return { code, start, end: last };
    });
  });
}

function ifsByElse(statements: readonly Statement[]): Map<Span | undefined, Statement> {
  const ifs = flatten(statements).filter((statement) => statement.kind === 'if');
  return new Map(ifs.map((block) => [block.else, block]));
}

/** Whether a comment at any of the places that led to a diagnostic silences it. */
export function isAllowed(code: DiagnosticCode, places: readonly Place[]): boolean {
  return isAllowable(code) && places.some(({ file, start }) => file.allows(code, start));
}
