// Evaluates expressions statically: gives the type of each, and its value if it is constant.
import { counted } from '../../hardware/notation';
import { ADDRESS_BYTES } from '../../hardware/seeprom';
import { PATH, registerIn } from './constraints';
import { neverRun, reportingErrors, type Context, type Known } from './context';
import { DiagnosticError, type Fix, type Report } from '../diagnostic';
import { FileError, type Files } from '../files';
import { functionCalled, usageOf, type BuiltIn } from './functions';
import { LIMITS, mebibytes } from '../limits';
import { placeOf, type ConstantDefinition, type Names } from './names';
import {
  binaryOperation,
  byteAt,
  INDEX,
  INDEXED,
  mixedComparison,
  operandConstraint,
  truth,
  unaryOperation,
} from './operators';
import type { SourceFile } from '../parse/sourceFile';
import type { Binary, CallExpression, Expression, Name } from '../parse/syntax';
import type { Span } from '../textFile';
import {
  join,
  tooLargeForByte,
  wrongType,
  type Constraint,
  type Value,
  type ValueType,
} from './values';

const LONGEST_PATH = 4096;
const UNKNOWN: Known = {};
const utf8 = new TextDecoder();

export class Evaluator {
  /** The value of each constant expression in host code, and of each register name there. */
  readonly folded = new Map<Expression, Value>();
  private readonly constants = new Map<ConstantDefinition, Known | 'under way'>();
  private depth = 0;
  private bytesHandled = 0;
  private largeBytes = 0;

  /** Errors in a constant's definition go to `report`, whichever expression uses the constant. */
  constructor(
    private readonly names: Names,
    private readonly files: Files,
    private readonly report: Report,
  ) {}

  constant(definition: ConstantDefinition): Known {
    const { constants, report } = this;
    const state = constants.get(definition);
    if (state === 'under way') {
      const message = `\`${definition.name.text}\` is defined in terms of itself.`;
      report('undefined-name', placeOf(definition), message);
      return UNKNOWN;
    }
    if (state) return state;
    constants.set(definition, 'under way');
    const known = this.evaluate(definition.node.value, { file: definition.file, report });
    constants.set(definition, known);
    return known;
  }

  evaluate(expression: Expression, context: Context): Known {
    if (this.depth === LIMITS.evaluationDepth) {
      const message = `This leads through more than ${LIMITS.evaluationDepth} constants and operators. Define each constant above its use.`;
      context.report('out-of-range', context.file.place(expression), message);
      return UNKNOWN;
    }
    this.depth++;
    const known = this.dispatch(expression, context);
    this.depth--;
    if (context.callsRoutine && known.value !== undefined) this.folded.set(expression, known.value);
    return known;
  }

  /** Checks the expression against the constraint, and gives its value if it is a valid constant. */
  take<T>(expression: Expression, constraint: Constraint<T>, context: Context): T | undefined {
    const value = this.meet(expression, constraint, context);
    return value === undefined ? undefined : constraint.check(value);
  }

  /** Evaluates an integer that is tested against 0. `holds` is set if the outcome is certain. */
  condition(expression: Expression, constraint: Constraint<bigint>, context: Context): Known {
    const known = this.evaluate(expression, context);
    if (known.type === 'bytes') {
      this.reportError(wrongType(constraint), expression, context);
      return UNKNOWN;
    }
    return known.value === undefined ? known : { ...known, holds: known.value !== 0n };
  }

  /** Checks the arguments of a function or a statement. The first may be a register's name. */
  takeAll(
    args: readonly Expression[],
    constraints: readonly Constraint<unknown>[],
    registerFirst: boolean,
    context: Context,
  ): (Value | undefined)[] {
    return args.map((arg, position) => {
      const register = registerFirst && position === 0 ? registerIn(arg) : undefined;
      const constraint = constraints[position];
      if (!register) return constraint ? this.meet(arg, constraint, context) : undefined;
      this.folded.set(arg, BigInt(register.offset));
      return undefined;
    });
  }

  /** Joins the items into bytes, as `[...]` and `send` do. */
  joined(items: readonly Expression[], whole: Span, context: Context): Known {
    const values = items.map((item) => {
      const { type, value } = this.evaluate(item, context);
      if (type !== 'integer' || value === undefined) return value;
      if ((value as bigint) <= 0xffn) return value;
      const fixes =
        this.largeBytes++ < LIMITS.diagnostics
          ? widenings(context.file, item, value as bigint)
          : [];
      context.report('out-of-range', context.file.place(item), tooLargeForByte(value), { fixes });
      return undefined;
    });
    return this.apply('bytes', whole, values, join, context);
  }

  private dispatch(expression: Expression, context: Context): Known {
    switch (expression.kind) {
      case 'integer':
        return { type: 'integer', value: expression.value };
      case 'string':
      case 'hex':
        return { type: 'bytes', value: expression.bytes };
      case 'list':
        return this.joined(expression.items, expression, context);
      case 'name':
        return this.named(expression.name, context);
      case 'call':
        return this.call(expression, context);
      case 'index': {
        const target = this.meet(expression.target, INDEXED, context);
        const args = [target, this.meet(expression.index, INDEX, context)];
        return this.apply('integer', expression, args, ([b, i]) => byteAt(b!, i!), context);
      }
      case 'unary': {
        const { operator, operand } = expression;
        const { value, holds } = this.condition(operand, operandConstraint(operator), context);
        if (value !== undefined) return { type: 'integer', value: unaryOperation(operator)(value) };
        return {
          type: 'integer',
          holds: operator === '!' && holds !== undefined ? !holds : undefined,
        };
      }
      case 'binary':
        return this.binary(expression, context);
      case 'group':
        return this.evaluate(expression.inner, context);
      case 'broken':
        return UNKNOWN;
    }
  }

  private named(name: Name, context: Context): Known {
    const definition = this.names.bindings.get(name);
    if (!definition || definition.kind === 'sequence' || definition.kind === 'routine') {
      return UNKNOWN;
    }
    if (definition.kind === 'constant') return this.constant(definition);
    return context.local?.(definition, name) ?? UNKNOWN;
  }

  private binary(expression: Binary, context: Context): Known {
    const { operator, left, right } = expression;
    if (operator === '&&' || operator === '||') return this.logical(expression, context);
    let sides: (Value | undefined)[];
    if (operator === '==' || operator === '!=') {
      const [a, b] = [this.evaluate(left, context), this.evaluate(right, context)];
      if (a.type && b.type && a.type !== b.type) {
        this.reportError(mixedComparison(), expression, context);
        return { type: 'integer' };
      }
      sides = [a.value, b.value];
    } else {
      const constraint = operandConstraint(operator);
      sides = [this.meet(left, constraint, context), this.meet(right, constraint, context)];
    }
    const operation = binaryOperation(operator);
    return this.apply('integer', expression, sides, ([a, b]) => operation(a!, b!), context);
  }

  private logical({ operator, left, right }: Binary, context: Context): Known {
    const constraint = operandConstraint(operator);
    const decisive = operator === '||';
    const first = this.condition(left, constraint, context);
    const isDecided = first.holds === decisive;
    const second = this.condition(right, constraint, isDecided ? neverRun(context) : context);
    const isOpen = first.holds === undefined && second.holds !== decisive;
    const holds = isDecided ? decisive : isOpen ? undefined : second.holds;
    // An operand that is not constant may have an effect, so the program must still evaluate it.
    const isConstant = first.value !== undefined && (isDecided || second.value !== undefined);
    return { type: 'integer', value: isConstant ? truth(holds!) : undefined, holds };
  }

  private call(call: CallExpression, context: Context): Known {
    const builtIn = functionCalled(call, this.names);
    const needsRun = builtIn ? builtIn.kind === 'host' : this.names.bindings.has(call.name);
    if (needsRun && !context.callsRoutine) {
      const message = `\`${call.name.text}\` needs a running program, but this value must be constant.`;
      this.reportError(new DiagnosticError('wrong-type', message), call.name, context);
    }
    if (builtIn) return this.callBuiltIn(builtIn, call, context);
    for (const arg of call.args) this.evaluate(arg, context);
    context.callsRoutine?.(call);
    return UNKNOWN;
  }

  private callBuiltIn(builtIn: BuiltIn, call: CallExpression, context: Context): Known {
    const { name, parameters, returns: type } = builtIn;
    const constraints = parameters.map(({ constraint }) => constraint);
    const args = this.takeAll(call.args, constraints, name === 'read', context);
    if (args.length !== constraints.length) {
      const message = `\`${usageOf(builtIn)}\` takes ${counted(constraints.length, 'argument')}, not ${args.length}.`;
      this.reportError(new DiagnosticError('wrong-arguments', message), call, context);
      return { type };
    }
    if (builtIn.kind === 'host') return { type };
    if (builtIn.kind === 'pure') return this.apply(type, call, args, builtIn.apply, context);
    if (args[0] === undefined && context.callsRoutine) {
      const message = 'The path must be constant, since files are read before the program runs.';
      this.reportError(new DiagnosticError('wrong-arguments', message), call, context);
    }
    const read = (path: string): Value => this.files.readBytes(path, LIMITS.byteString);
    return this.apply(
      type,
      call.args[0]!,
      args,
      ([path]) => this.readFile(path!, context.file, read),
      context,
    );
  }

  /** Reads the file that a program names, or throws `missing-file`. */
  readFile<T>(written: Value, from: SourceFile, read: (path: string) => T): T {
    const bytes = PATH.check(written);
    if (bytes.length > LONGEST_PATH) {
      const message = `This has ${bytes.length} bytes, which is too long for a path.`;
      throw new DiagnosticError('missing-file', message);
    }
    const path = utf8.decode(bytes);
    try {
      return read(this.files.resolve(from.path, path));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new DiagnosticError(
        'missing-file',
        `Cannot read ${JSON.stringify(path)}: ${error.reason}.`,
      );
    }
  }

  private meet(
    expression: Expression,
    constraint: Constraint<unknown>,
    context: Context,
  ): Value | undefined {
    const { type, value } = this.evaluate(expression, context);
    if (!type || type === constraint.type)
      return this.verified(expression, value, constraint, context);
    this.reportError(wrongType(constraint), expression, context);
    return undefined;
  }

  private verified(
    span: Span,
    value: Value | undefined,
    constraint: Constraint<unknown>,
    context: Context,
  ): Value | undefined {
    if (value === undefined) return undefined;
    return reportingErrors(span, context, () => constraint.check(value)) === undefined
      ? undefined
      : value;
  }

  private apply(
    type: ValueType,
    span: Span,
    args: readonly (Value | undefined)[],
    operation: (args: readonly Value[]) => Value,
    context: Context,
  ): Known {
    if (!args.every((arg) => arg !== undefined)) return { type };
    // Only a comparison has two byte strings and gives an integer. It takes as long as a copy.
    const [first, second] = args;
    const compares =
      type === 'integer' && first instanceof Uint8Array && second instanceof Uint8Array;
    const value = reportingErrors(span, context, () => {
      if ((type === 'bytes' || compares) && this.bytesHandled > LIMITS.bytesHeld) {
        const message = `The program's constants make and compare more than ${mebibytes(LIMITS.bytesHeld)} of bytes.`;
        throw new DiagnosticError('out-of-range', message);
      }
      return operation(args);
    });
    if (value instanceof Uint8Array) this.bytesHandled += value.length;
    else if (compares) this.bytesHandled += Math.min(first.length, second.length);
    return { type, value };
  }

  private reportError(
    { code, message }: DiagnosticError,
    span: Span,
    { file, report }: Context,
  ): void {
    report(code, file.place(span), message);
  }
}

/** Offers `be(value, length)` for an integer that is too large for a byte. */
function widenings(file: SourceFile, item: Expression, value: bigint): Fix[] {
  const written = file.textAt(item);
  // Leading zeros show how many bytes are meant, as in the address 0x000100.
  const literal = item.kind === 'integer' && /^0x([\da-f_]+)/i.exec(written)?.[1];
  const digits = literal ? literal.replaceAll('_', '') : value.toString(16);
  const length = Math.ceil(digits.length / 2);
  const lengths = length < ADDRESS_BYTES ? [length, ADDRESS_BYTES] : [length];
  return lengths.map((bytes) => ({
    title: `Make it ${bytes} bytes with \`be\`, the most significant first`,
    edits: [{ ...file.place(item), text: `be(${written}, ${bytes})` }],
  }));
}
