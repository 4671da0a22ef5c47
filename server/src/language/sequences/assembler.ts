// Turns a sequence and its arguments into register values.
import { encodeOpcode, MAX_OPERAND, opcodeNamed, type Opcode } from '../../hardware/opcodes';
import { COUNTER, MM, SLOT_COUNT, type EccMode, type Field } from '../../hardware/registers';
import { SEGMENT_FIELDS, type Segment } from '../../hardware/shift';
import {
  largestValue,
  withField,
  wordFromBytes,
  wordOf,
  ZERO,
  type Word,
} from '../../hardware/word';
import { Assembly, type Setting, type Slot } from './assembly';
import { REGISTER_VALUE } from '../semantics/constraints';
import type { Report } from '../diagnostic';
import type { Context, Known } from '../semantics/context';
import type { Evaluator } from '../semantics/evaluator';
import type { Local, SequenceDefinition } from '../semantics/names';
import { optionsOf, optionValue } from '../semantics/options';
import { chosen } from '../suggest';
import type { Directive, Expression, Name, OpcodeLine } from '../parse/syntax';
import type { Span } from '../textFile';
import { between, typeOf, type Constraint, type Value } from '../semantics/values';
import { ECC_CHOICES, keywordNamed, MATCH_OPTIONS, SEGMENT_OPTIONS } from '../vocabulary';

const OPERANDS: Readonly<Record<Exclude<Opcode['operand'], 'none'>, Constraint<number>>> = {
  mask: between('A select mask', 0, MAX_OPERAND),
  length: between(
    'A length in bytes',
    0,
    MAX_OPERAND,
    ' A shift moves at most 8: use several, or a loop.',
  ),
  index: between(
    'A branch target',
    0,
    MAX_OPERAND,
    ` The last opcode has index ${SLOT_COUNT - 1}.`,
  ),
};
const BYTE = between('An opcode', 0, 0xff);

/** `given` holds the first arguments. The rest take their defaults. */
export function assemble(
  sequence: SequenceDefinition,
  given: readonly Value[],
  evaluator: Evaluator,
  report: Report,
): Assembly {
  return new Assembler(sequence, evaluator, report).assemble(given);
}

type Configurable = 'counter' | 'mm';

class Assembler {
  private readonly context: Context;
  private readonly args: (Value | undefined)[] = [];
  private readonly registers: Partial<Record<Configurable, Word>> = {};
  private readonly settings: Setting[] = [];
  /** Where each field, whole register or the ECC mode was first set, to find duplicates. */
  private readonly claimed = new Map<Field | string, Span>();
  private ecc: EccMode = 'off';
  private isValid = true;

  constructor(
    private readonly sequence: SequenceDefinition,
    private readonly evaluator: Evaluator,
    report: Report,
  ) {
    this.context = {
      file: sequence.file,
      local: (definition, mention) => this.local(definition, mention),
      report: (...found) => {
        this.isValid = false;
        report(...found);
      },
    };
  }

  assemble(given: readonly Value[]): Assembly {
    const { sequence, args, context } = this;
    for (const { value } of sequence.node.parameters) {
      args.push(given[args.length] ?? (value && this.evaluator.evaluate(value, context).value));
    }
    const slots: Slot[] = [];
    for (const line of sequence.node.body) {
      if (line.kind === 'opcode') slots.push({ line, byte: this.needed(this.encode(line)) });
      else if (line.kind === 'directive') this.apply(line);
      else if (line.kind !== 'label') this.isValid = false;
    }
    this.checkLength(slots);
    const seq = wordFromBytes(slots.map(({ byte }) => byte ?? 0));
    const { counter = ZERO, mm } = this.registers;
    const configuration = this.isValid ? { seq, counter, mm, ecc: this.ecc } : undefined;
    return new Assembly(sequence, args, slots, this.settings, configuration);
  }

  private local(definition: Local, mention: Name): Known {
    if (definition.kind === 'label') return { type: 'integer', value: BigInt(definition.index) };
    if (definition.slot >= this.args.length) {
      this.reportError(
        'undefined-name',
        mention,
        'A default can use only the parameters before it.',
      );
    }
    const value = this.args[definition.slot];
    return value === undefined ? {} : { type: typeOf(value), value };
  }

  private encode(line: OpcodeLine): number | undefined {
    const { keyword, operand } = line;
    const opcode = opcodeNamed(keyword.text);
    if (!opcode) return operand && this.value(operand, BYTE);
    if (operand && opcode.operand !== 'none') {
      const value = this.value(operand, OPERANDS[opcode.operand]);
      return value === undefined ? undefined : encodeOpcode(opcode, value);
    }
    if (!operand && (opcode.operand === 'none' || opcode.operand === 'length')) {
      return encodeOpcode(opcode, 0);
    }
    const { usage } = keywordNamed(keyword.text)!;
    const message = operand
      ? `\`${usage}\` takes no operand.`
      : `This needs an operand: \`${usage}\`.`;
    this.reportError('wrong-arguments', operand ?? line, message);
    return undefined;
  }

  private checkLength(slots: readonly Slot[]): void {
    const ninth = slots[SLOT_COUNT];
    if (!ninth) return;
    this.reportError(
      'too-many-opcodes',
      ninth.line,
      `The sequencer holds ${SLOT_COUNT} opcodes, but this sequence has ${slots.length}. ` +
        'Use a loop, or split it into two transactions. A last `stop` can be left out.',
    );
  }

  private apply(directive: Directive): void {
    const word = directive.keyword.text;
    if (word === '.n1' || word === '.n2') this.setSegment(word === '.n1' ? 'n1' : 'n2', directive);
    else if (word === '.match') this.setMatch(directive);
    else {
      optionsOf(directive, {}, this.context);
      if (word === '.ecc') this.setEcc(directive);
      else if (word === '.counter') this.setWhole('counter', directive);
      else if (word === '.mm') this.setWhole('mm', directive);
      else {
        const field = word === '.count1' ? COUNTER.compare1 : COUNTER.compare2;
        const constraint = constraintOf(field, ' A loop runs at most 256 times.');
        this.set('counter', field, this.value(directive.value!, constraint), directive, directive);
      }
    }
  }

  private setSegment(segment: Segment, directive: Directive): void {
    for (const [name, option] of optionsOf(directive, SEGMENT_OPTIONS, this.context)) {
      const field = SEGMENT_FIELDS[segment][name];
      const isFlag = name !== 'bits' && !option.value;
      const value = isFlag
        ? 1
        : optionValue(option, constraintOf(field), this.evaluator, this.context);
      this.set('counter', field, value, directive, option);
    }
  }

  private setMatch(directive: Directive): void {
    const value = this.value(directive.value!, constraintOf(MM.matchValue));
    this.set('mm', MM.matchValue, value, directive, directive);
    const ignore = optionsOf(directive, MATCH_OPTIONS, this.context).get('ignore');
    if (!ignore) return;
    const mask = optionValue(ignore, constraintOf(MM.matchIgnore), this.evaluator, this.context);
    this.set('mm', MM.matchIgnore, mask, directive, ignore);
  }

  private setEcc(directive: Directive): void {
    this.claim('ecc', 'The ECC mode', directive);
    this.ecc = chosen(ECC_CHOICES, directive.choice!, 'an ECC mode', this.context) ?? 'off';
  }

  private setWhole(register: Configurable, directive: Directive): void {
    const mixed = this.registers[register] && !this.claimed.has(register);
    if (mixed) this.refuseMixing(register, directive);
    this.claim(register, `\`${register}\``, directive);
    this.registers[register] = wordOf(
      this.needed(this.value(directive.value!, REGISTER_VALUE)) ?? 0n,
    );
  }

  private set(
    register: Configurable,
    field: Field,
    value: number | undefined,
    directive: Directive,
    span: Span,
  ): void {
    if (this.claimed.has(register)) this.refuseMixing(register, directive);
    this.claim(field, `The ${field.name}`, span);
    this.registers[register] = withField(
      this.registers[register] ?? ZERO,
      field,
      this.needed(value) ?? 0,
    );
    this.settings.push({ field, directive, span });
  }

  private claim(what: Field | string, title: string, span: Span): void {
    const { file, report } = this.context;
    const first = this.claimed.get(what);
    this.claimed.set(what, first ?? span);
    if (!first) return;
    const related = [{ place: file.place(first), message: 'It is set here first.' }];
    report('duplicate-name', file.place(span), `${title} is set twice. Remove one.`, { related });
  }

  private refuseMixing(register: Configurable, directive: Directive): void {
    const message = `\`.${register}\` sets the whole register, so it cannot stand beside directives for its fields. Use one or the other.`;
    this.reportError('wrong-arguments', directive, message);
  }

  private value<T>(expression: Expression, constraint: Constraint<T>): T | undefined {
    return this.evaluator.take(expression, constraint, this.context);
  }

  /** Marks the sequence invalid if the value is absent. Its error has been reported already. */
  private needed<T>(value: T | undefined): T | undefined {
    if (value === undefined) this.isValid = false;
    return value;
  }

  private reportError(code: Parameters<Report>[0], span: Span, message: string): void {
    this.context.report(code, this.context.file.place(span), message);
  }
}

function constraintOf(field: Field, advice?: string): Constraint<number> {
  return between(`The ${field.name}`, 0, largestValue(field), advice);
}
