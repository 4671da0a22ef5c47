// The static checks of a routine or a test: types, ranges, arguments, and each `load`.
import { counted } from '../../hardware/notation';
import { isAllowed } from '../parse/allow';
import type { DiagnosticCode } from '../codes';
import {
  ACTION_CONSTRAINTS,
  CONDITION,
  delayAmount,
  OPCODE_INDEX,
  REPEAT_COUNT,
} from './constraints';
import type { Report } from '../diagnostic';
import { neverRun, type Context, type Known } from './context';
import type { Evaluator } from './evaluator';
import { checkExpects, leftToTheRun } from './expects';
import { functionCalled } from './functions';
import {
  placeOf,
  type Local,
  type Names,
  type RoutineDefinition,
  type SequenceDefinition,
} from './names';
import { asLoaded, type SequenceChecker } from '../sequences/checker';
import type { SourceFile } from '../parse/sourceFile';
import { chosen } from '../suggest';
import {
  assignedValue,
  type CallExpression,
  type Expression,
  type Load,
  type Name,
  type Routine,
  type Statement,
  type Test,
  type WaitStatement,
} from '../parse/syntax';
import type { Span } from '../textFile';
import type { ValueType } from './values';
import { WAIT_CONDITIONS } from '../vocabulary';
import { expressionsOf, flatten } from '../parse/walk';

export interface Analysis {
  readonly names: Names;
  readonly evaluator: Evaluator;
  readonly sequences: SequenceChecker;
}

export class HostChecker {
  private context: Context;
  private readonly variables = new Map<Local, Known>();
  private readonly returnsValue = new Map<Routine, boolean>();
  private statement: Statement | undefined;
  private loops = 0;

  constructor(
    private readonly analysis: Analysis,
    file: SourceFile,
    private readonly report: Report,
  ) {
    this.context = {
      file,
      report,
      local: (definition, mention) => this.local(definition, mention),
      callsRoutine: (call) => this.checkCall(call),
    };
  }

  check(scope: Routine | Test): void {
    const [parameter] = scope.parameters;
    if (scope.kind === 'routine' && scope.name.text === 'main' && parameter && !scope.guessed) {
      this.reportError(
        'wrong-arguments',
        parameter,
        '`main` starts the run, and takes no parameters.',
      );
    }
    const outer = this.context;
    if (scope.kind === 'test') {
      checkExpects(scope, outer);
      this.context = leftToTheRun(scope, outer);
    }
    this.checkAll(scope.body);
    this.context = outer;
  }

  /** Returns whether the statement after the block can be reached through it. */
  private checkAll(statements: readonly Statement[], runs = true): boolean {
    const outer = this.context;
    for (const statement of statements) {
      if (!runs) this.context = neverRun(outer);
      this.statement = statement;
      runs = this.checkOne(statement) && runs;
    }
    this.context = outer;
    return runs;
  }

  /** Returns whether the next statement can be reached. */
  private checkOne(statement: Statement): boolean {
    const { context } = this;
    const { evaluator } = this.analysis;
    switch (statement.kind) {
      case 'if': {
        const { holds } = evaluator.condition(statement.condition, CONDITION, context);
        const throughBody = this.checkAll(statement.body, holds !== false);
        return this.checkAll(statement.otherwise, holds !== true) || throughBody;
      }
      case 'while':
      case 'repeat': {
        const { holds } =
          statement.kind === 'while'
            ? evaluator.condition(statement.condition, CONDITION, context)
            : evaluator.condition(statement.count, REPEAT_COUNT, context);
        this.loops++;
        this.checkAll(statement.body, holds !== false);
        this.loops--;
        return true;
      }
      case 'expect':
        return evaluator.condition(statement.condition, CONDITION, context).holds !== false;
      case 'return':
        if (statement.value) evaluator.evaluate(statement.value, context);
        return false;
      case 'break':
      case 'continue':
        return false;
      case 'assign':
        evaluator.evaluate(assignedValue(statement), context);
        return true;
      case 'delay':
        evaluator.take(statement.amount, delayAmount(statement), context);
        return true;
      case 'let':
      case 'invoke':
      case 'print':
        for (const value of expressionsOf(statement)) evaluator.evaluate(value, context);
        return true;
      case 'send':
        evaluator.joined(statement.args, statement, context);
        return true;
      case 'load':
        this.checkLoad(statement);
        return true;
      case 'wait':
        this.checkWait(statement);
        return true;
      case 'pace':
      case 'reset':
      case 'engine':
      case 'write':
      case 'poke':
      case 'reply':
      case 'putcfam': {
        const { kind, args } = statement;
        evaluator.takeAll(args, ACTION_CONSTRAINTS[kind], kind === 'write', context);
        return true;
      }
      // Only a line with a syntax error can leave one of these in host code.
      case 'broken':
      case 'constant':
      case 'include':
      case 'directive':
      case 'sequence':
      case 'routine':
      case 'test':
      case 'opcode':
      case 'label':
      case 'else':
      case 'end':
        return true;
    }
  }

  private checkWait(wait: WaitStatement): void {
    const { condition, index } = wait;
    const word = chosen(WAIT_CONDITIONS, condition, 'something to wait for', this.context);
    if (word === 'index' && index) this.analysis.evaluator.take(index, OPCODE_INDEX, this.context);
    else if (word === 'index')
      this.reportError('wrong-arguments', wait, 'Say which: `wait index 4`.');
    else if (word && index)
      this.reportError('wrong-arguments', index, `\`wait ${word}\` takes no value.`);
  }

  private checkLoad(load: Load): void {
    const { names, evaluator, sequences } = this.analysis;
    const { file, report } = this.context;
    const args = load.args.map((arg) => evaluator.evaluate(arg, this.context).value);
    const sequence = names.bindings.get(load.name);
    if (sequence?.kind !== 'sequence' || !this.checkCount(sequence, args.length, load)) return;
    if (this.context.isNeverRun || !args.every((arg) => arg !== undefined)) return;

    const place = { file, start: load.name.start, end: load.end };
    if (!sequences.mayCheck(place, this.report)) return;
    const checked = sequences.withArguments(sequence, args);
    for (const found of checked.diagnostics) {
      const { message, ...details } = asLoaded(checked, found);
      if (!isAllowed(found.code, [found.place])) report(found.code, place, message, details);
    }
  }

  private checkCall(call: CallExpression): void {
    const routine = this.analysis.names.bindings.get(call.name);
    if (routine?.kind !== 'routine') return;
    this.checkCount(routine, call.args.length, call);
    const wantsValue = this.statement?.kind !== 'invoke' || this.statement.call !== call;
    if (wantsValue && !this.hasValue(routine.node)) {
      const message = `\`${call.name.text}\` returns no value. Call it on a line of its own, or add \`return VALUE\` to it.`;
      this.reportError('wrong-type', call, message);
    }
  }

  private hasValue(routine: Routine): boolean {
    const known =
      this.returnsValue.get(routine) ??
      flatten(routine.body).some(
        (line) => line.kind === 'broken' || (line.kind === 'return' && line.value),
      );
    this.returnsValue.set(routine, known);
    return known;
  }

  /** A sequence's parameters have defaults, and a routine's do not. */
  private checkCount(
    callee: RoutineDefinition | SequenceDefinition,
    given: number,
    span: Span,
  ): boolean {
    const { parameters, guessed } = callee.node;
    const optional = callee.kind === 'sequence';
    if (guessed) return false;
    if (given === parameters.length || (optional && given < parameters.length)) return true;
    const usage = `${callee.name.text}(${parameters.map(({ name }) => name.text).join(', ')})`;
    const most = optional && parameters.length > 0 ? 'at most ' : '';
    const message = `\`${usage}\` takes ${most}${counted(parameters.length, 'argument')}, not ${given}.`;
    const related = [{ place: placeOf(callee), message: 'It is defined here.' }];
    this.context.report('wrong-arguments', this.context.file.place(span), message, { related });
    return false;
  }

  private local(definition: Local, mention: Name): Known {
    if (definition.kind !== 'variable') return {};
    // Inside a loop, a later line may have set the variable on an earlier pass.
    if (
      this.loops === 0 &&
      mention !== definition.name &&
      mention.start < definition.values[0]!.end
    ) {
      const message = `\`${mention.text}\` has no value yet. Give it one with \`let\`, above this line.`;
      this.reportError('undefined-name', mention, message);
    }
    let known = this.variables.get(definition);
    if (!known) {
      const [type, ...others] = new Set(
        definition.values.map((value) => evidentType(value, this.analysis.names)),
      );
      known = others.length === 0 ? { type } : {};
      this.variables.set(definition, known);
    }
    return known;
  }

  private reportError(code: DiagnosticCode, span: Span, message: string): void {
    this.context.report(code, this.context.file.place(span), message);
  }
}

/** The type that an expression has by its form alone. */
function evidentType(expression: Expression, names: Names): ValueType | undefined {
  switch (expression.kind) {
    case 'string':
    case 'hex':
    case 'list':
      return 'bytes';
    case 'call':
      return functionCalled(expression, names)?.returns;
    case 'name':
    case 'broken':
      return undefined;
    case 'integer':
    case 'index':
    case 'unary':
    case 'binary':
      return 'integer';
    case 'group':
      return evidentType(expression.inner, names);
  }
}
