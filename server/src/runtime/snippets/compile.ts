// Text typed into a debugger, as a routine of the program whose parameters are the names in view.
import { SEVERITIES } from '../../language/codes';
import { DiagnosticError, type Report } from '../../language/diagnostic';
import { parseExpression } from '../../language/parse/parser';
import { SourceFile } from '../../language/parse/sourceFile';
import type { Expression, Routine } from '../../language/parse/syntax';
import { explain } from '../../language/parse/syntaxError';
import { expressionsOf, flatten, operandsOf } from '../../language/parse/walk';
import type { Program } from '../../language/program';
import { Binder } from '../../language/semantics/binder';
import { functionCalled } from '../../language/semantics/functions';
import { HostChecker } from '../../language/semantics/hostChecks';
import { codeOf } from '../drivers/program/compile/statements';
import type { CompiledRoutine } from '../drivers/program/interpreter';

export interface Snippet {
  readonly code: CompiledRoutine;
  /** Its parameters and then its own variables, by slot. */
  readonly names: readonly string[];
  /** It is an expression whose value depends on its parameters alone. */
  readonly isPure: boolean;
}

/** Throws a `DiagnosticError` if the text is no expression. */
export function expressionIn(text: string): Expression {
  const parsed = parseExpression(text);
  if ('kind' in parsed) return parsed;
  throw new DiagnosticError('syntax', explain(text, parsed).message);
}

/** Watching `read(rdr)` is no mistake, so an empty RDR gives its last word with no error. */
export function compileExpression(program: Program, text: string, names: string[]): Snippet {
  expressionIn(text);
  return compile(program, `return ${text}`, names, ' ; allow rdr-underrun');
}

/** A call that stands alone gives its value, if it has one. */
export function compileStatements(program: Program, text: string, names: string[]): Snippet {
  try {
    return compile(program, `return ${text}`, names);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return compile(program, text, names);
  }
}

const UNCLOSED = 'This block has no `end`. Enter all of its lines at once.';

const compiled = new WeakMap<Program, Map<string, Snippet>>();

/** Throws a `DiagnosticError` for the first error. */
function compile(program: Program, body: string, names: string[], comment = ''): Snippet {
  const text = `routine console(${names.join(', ')})${comment}\n${body}\nend`;
  const known = compiled.get(program) ?? new Map<string, Snippet>();
  const snippet = known.get(text) ?? read(program, text);
  compiled.set(program, known.set(text, snippet));
  return snippet;
}

function read(program: Program, text: string): Snippet {
  const file = new SourceFile(`${program.file.path} (debug console)`, text);
  // A block with no `end` takes that of the routine around it, which the user never sees.
  const errors = file.syntaxErrors.map(
    ({ code, message, place }) => new DiagnosticError(code, place.start === 0 ? UNCLOSED : message),
  );
  const report: Report = (code, _place, message) => {
    if (SEVERITIES[code] === 'error') errors.push(new DiagnosticError(code, message));
  };
  const routine = file.statements[0] as Routine;
  if (file.statements.length > 1)
    report('syntax', file.place(routine), 'Give host statements only.');
  if (errors.length === 0) new Binder({ names: program.names, file, report }).bind(routine);
  if (errors.length === 0) new HostChecker(program, file, report).check(routine);
  if (errors[0]) throw errors[0];
  return {
    code: codeOf(program, file, routine),
    names: program.names.localsOf(routine).map(({ name }) => name.text),
    isPure: flatten(routine.body).every(
      (statement) =>
        statement.kind === 'return' &&
        expressionsOf(statement).every((value) => isPure(value, program)),
    ),
  };
}

function isPure(expression: Expression, program: Program): boolean {
  const needsBoard =
    expression.kind === 'call' &&
    (functionCalled(expression, program.names)?.kind ?? 'host') === 'host';
  return !needsBoard && operandsOf(expression).every((operand) => isPure(operand, program));
}
