// `; allow CODE, CODE`: on a line, or on the first line of a block.
import { isAllowable, isCode, type DiagnosticCode } from '../codes';
import type { SourceFile } from './sourceFile';
import { extentOf, type Statement } from './syntax';
import type { Place, Span } from '../textFile';
import { flatten } from './walk';

export interface Allowance extends Span {
  readonly code: DiagnosticCode;
}

/** It starts the comment, or follows another `;` in it, so prose such as "we allow" is not one. */
const ALLOW = /(?:;|\/\/)\s*allow\s+([\w\s,-]+)/gi;

/** The codes run up to the first other word, which starts the reason. */
export function codesAllowedBy(comment: string): DiagnosticCode[] {
  return [...comment.matchAll(ALLOW)].flatMap(([, list = '']) => {
    const words = list.toLowerCase().split(/[\s,]+/);
    const reason = words.findIndex((word) => !isCode(word));
    return words.slice(0, reason < 0 ? undefined : reason).filter(isCode);
  });
}

export function allowancesIn(file: SourceFile): Allowance[] {
  let choices: Map<Span | undefined, Statement> | undefined;
  /** What an `else` opens ends with its `if`. */
  const blockOf = (statement: Statement): Statement =>
    statement.kind === 'else'
      ? ((choices ??= ifsByElse(file)).get(statement) ?? statement)
      : statement;

  return file.lines.flatMap(({ start, end, statement, comment }) => {
    if (!comment) return [];
    return codesAllowedBy(comment.text).map((code) => {
      const last = statement ? file.lineAt(extentOf(blockOf(statement)).end).end : end;
      return { code, start, end: last };
    });
  });
}

function ifsByElse(file: SourceFile): Map<Span | undefined, Statement> {
  const ifs = flatten(file.statements).filter((statement) => statement.kind === 'if');
  return new Map(ifs.map((block) => [block.else, block]));
}

/** Whether a comment at any of the places that led to a diagnostic silences it. */
export function isAllowed(code: DiagnosticCode, places: readonly Place[]): boolean {
  return isAllowable(code) && places.some(({ file, start }) => file.allows(code, start));
}
