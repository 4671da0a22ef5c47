// `; allow CODE, CODE` silences diagnostics on its line, or in the whole block that its line opens.
import { isAllowable, isCode, type DiagnosticCode } from '../codes';
import { extentOf, type Line, type Statement } from './syntax';
import type { Place, Span, TextFile } from '../textFile';
import { flatten } from './walk';

export interface Allowance extends Span {
  readonly code: DiagnosticCode;
}

/** `allow` must directly follow a comment sign, so that prose such as "we allow" does not match. */
const ALLOW = /(?:;|\/\/)\s*allow\s+([\w\s,-]+)/gi;

/** The list ends at the first word that is not a code. The rest is the user's reason. */
export function codesAllowedBy(comment: string): DiagnosticCode[] {
  return [...comment.matchAll(ALLOW)].flatMap(([, list = '']) => {
    const words = list.toLowerCase().split(/[\s,]+/);
    const reason = words.findIndex((word) => !isCode(word));
    return words.slice(0, reason < 0 ? undefined : reason).filter(isCode);
  });
}

export function allowancesIn(file: TextFile<Line>, statements: readonly Statement[]): Allowance[] {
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
