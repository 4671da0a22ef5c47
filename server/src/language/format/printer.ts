// Prints a statement with the standard spacing. Every word and literal stays as it is written.
import type { SourceFile } from '../parse/sourceFile';
import type {
  Assignment,
  Expression,
  KeywordStatement,
  Option,
  Parameter,
  Statement,
} from '../parse/syntax';
import type { Span } from '../textFile';

export function printStatement(file: SourceFile, statement: Statement): string {
  const printer = new Printer(file);
  if (statement.kind === 'invoke') return printer.expression(statement.call);
  if (statement.kind === 'assign') return printer.assignment(statement);
  if (statement.kind === 'label' || statement.kind === 'broken') return file.textAt(statement);
  return `${file.textAt(statement.keyword)} ${printer.afterKeyword(statement)}`.trimEnd();
}

class Printer {
  constructor(private readonly file: SourceFile) {}

  afterKeyword(statement: KeywordStatement): string {
    switch (statement.kind) {
      case 'constant':
        return `${this.text(statement.name)}, ${this.expression(statement.value)}`;
      case 'include': {
        const { source } = statement;
        return source.kind === 'library' ? `<${this.text(source.name)}>` : this.text(source);
      }
      case 'directive': {
        const first = statement.choice ? this.text(statement.choice) : this.list([statement.value]);
        const options = statement.options.map((option) => this.pair(option));
        return [first, ...options].filter(Boolean).join(', ');
      }
      case 'sequence':
      case 'routine': {
        const parameters = statement.parameters.map((parameter) => this.pair(parameter));
        return this.named(statement, parameters.join(', '));
      }
      case 'load':
        return this.named(statement, this.list(statement.args));
      case 'test': {
        const codes = statement.expects.map((code) => this.text(code)).join(', ');
        const [first] = statement.expects;
        const word = first && this.text({ start: statement.title.end, end: first.start }).trim();
        return this.text(statement.title) + (first ? ` ${word} ${codes}` : '');
      }
      case 'opcode':
        return this.list([statement.operand]);
      case 'let':
        return this.pair(statement);
      case 'if': {
        const { chained, condition } = statement;
        return (chained ? `${this.text(chained)} ` : '') + this.expression(condition);
      }
      case 'while':
        return this.expression(statement.condition);
      case 'repeat': {
        const { count, counter } = statement;
        return this.expression(count) + (counter ? ` as ${this.text(counter)}` : '');
      }
      case 'return':
        return this.list([statement.value]);
      case 'wait':
        return `${this.text(statement.condition)} ${this.list([statement.index])}`;
      case 'delay':
        return `${this.expression(statement.amount)} ${this.text(statement.unit)}`;
      case 'expect':
        return this.list([statement.condition, statement.why]);
      case 'send':
      case 'print':
      case 'pace':
      case 'reset':
      case 'engine':
      case 'reply':
      case 'write':
      case 'poke':
      case 'putcfam':
        return this.list(statement.args);
      case 'else':
      case 'break':
      case 'continue':
      case 'end':
        return '';
    }
  }

  assignment({ name, sign, value }: Assignment): string {
    return sign.text.endsWith('=')
      ? `${this.text(name)} ${sign.text} ${this.expression(value)}`
      : this.text(name) + sign.text;
  }

  expression(expression: Expression): string {
    switch (expression.kind) {
      case 'list':
        return `[${this.list(expression.items)}]`;
      case 'call':
        return `${this.text(expression.name)}(${this.list(expression.args)})`;
      case 'index':
        return `${this.expression(expression.target)}[${this.expression(expression.index)}]`;
      case 'unary':
        return expression.operator + this.expression(expression.operand);
      case 'binary': {
        const { left, operator, right } = expression;
        return `${this.expression(left)} ${operator} ${this.expression(right)}`;
      }
      case 'group':
        return `(${this.expression(expression.inner)})`;
      case 'integer':
      case 'string':
      case 'hex':
      case 'name':
      case 'broken':
        return this.text(expression);
    }
  }

  private list(expressions: readonly (Expression | undefined)[]): string {
    return expressions.flatMap((one) => (one ? this.expression(one) : [])).join(', ');
  }

  private pair({ name, value }: Pick<Option | Parameter, 'name' | 'value'>): string {
    return this.text(name) + (value ? ` = ${this.expression(value)}` : '');
  }

  /** Empty brackets stay if they are written. */
  private named({ name, end }: Span & { name: Span }, inside: string): string {
    return this.text(name) + (name.end < end ? `(${inside})` : '');
  }

  private text(span: Span): string {
    return this.file.textAt(span);
  }
}
