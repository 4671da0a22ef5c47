// The second pass over names: what each mention refers to.
import { REGISTERS } from '../../hardware/registers';
import { declareLocals, type Declaring } from './declare';
import { registerIn } from './constraints';
import { functionNamed, FUNCTIONS } from './functions';
import { placeOf, type Definition, type Names } from './names';
import { isLanguageWord } from './languageWords';
import { LIBRARIES } from '../files';
import { LIMITS } from '../limits';
import { reportUnknown } from '../suggest';
import { isScope, type Expression, type Name, type Scope, type Statement } from '../parse/syntax';
import { canBeHidden, keywordNamed } from '../vocabulary';
import { expressionsOf, flatten, operandsOf } from '../parse/walk';

/** The kind of thing that a name must refer to where it stands. */
type Wanted = 'value' | 'register' | 'sequence' | 'routine';

const HOW_TO_USE: Readonly<Record<Definition['kind'], (name: string) => string>> = {
  sequence: (name) => `Start it with \`load ${name}\` and \`send\`.`,
  routine: (name) => `Call it: \`${name}()\`.`,
  constant: () => '',
  parameter: () => '',
  variable: () => '',
  label: () => '',
};

const REGISTER_NAMES = REGISTERS.map(({ name }) => name);

/** Each suggestion costs a pass over all names, so suggestions end once this many were compared. */
const MOST_COMPARED = 20_000;

export class Binder {
  private scope: Scope | undefined;
  private undefinedNames = 0;
  private compared = 0;

  /** With `lenient`, a name that is not found is no error: a failed include may define it. */
  constructor(
    private readonly declaring: Declaring,
    private readonly lenient = false,
  ) {}

  /** Binds a statement of the top level, once all globals are declared. */
  bind(statement: Statement): void {
    this.scope = isScope(statement) ? statement : undefined;
    if (this.scope) declareLocals(this.scope, this.declaring);
    for (const inner of flatten([statement])) {
      if (inner.kind === 'load') this.refer(inner.name, 'sequence');
      this.bindAll(expressionsOf(inner), inner.kind === 'write');
    }
  }

  private bindAll(expressions: readonly Expression[], registerFirst: boolean): void {
    for (const [position, expression] of expressions.entries()) {
      if (!(registerFirst && position === 0 && expression.kind === 'name')) this.visit(expression);
      else if (!registerIn(expression)) this.refer(expression.name, 'register');
    }
  }

  private visit(expression: Expression): void {
    if (expression.kind === 'name') this.refer(expression.name, 'value');
    else if (expression.kind === 'broken') this.guess(expression.words);
    else if (expression.kind === 'call') {
      const { name } = expression;
      const isHidden = canBeHidden(name.text) && this.global(name)?.kind === 'routine';
      const builtIn = isHidden ? undefined : functionNamed(name.text);
      if (!builtIn) this.refer(name, 'routine');
      this.bindAll(expression.args, builtIn?.name === 'read');
    } else {
      for (const operand of operandsOf(expression)) this.visit(operand);
    }
  }

  private guess(words: readonly Name[]): void {
    for (const word of words) {
      const definition = this.local(word) ?? this.global(word);
      if (!definition) continue;
      const hides = definition.kind === 'routine' && canBeHidden(word.text);
      if (hides || !isLanguageWord(this.declaring.file, word)) this.link(word, definition);
    }
  }

  private refer(name: Name, wanted: Wanted): void {
    const isValue = wanted === 'value' || wanted === 'register';
    const [first, second] = [this.local(name), this.global(name)];
    const definition = isValue ? (first ?? second) : (second ?? first);
    if (!definition) {
      if (!this.lenient && this.undefinedNames++ < LIMITS.diagnostics)
        this.reportUndefined(name, wanted);
      return;
    }
    this.link(name, definition);
    if (fits(definition, wanted)) return;
    const { file, report } = this.declaring;
    const advice = HOW_TO_USE[definition.kind](name.text);
    const message = `\`${name.text}\` is a ${definition.kind}, not a ${wanted}. ${advice}`;
    const related = [{ place: placeOf(definition), message: 'It is defined here.' }];
    report('wrong-type', file.place(name), message.trimEnd(), { related });
  }

  private link(name: Name, definition: Definition): void {
    const { names, file } = this.declaring;
    if (names.bindings.has(name)) return;
    names.bindings.set(name, definition);
    definition.references.push({ file, name, writes: false, within: this.scope });
  }

  private local({ text }: Name): Definition | undefined {
    return this.scope && this.declaring.names.locals.get(this.scope)?.get(text);
  }

  private global({ text }: Name): Definition | undefined {
    return this.declaring.names.global(text, this.declaring.file);
  }

  private reportUndefined(name: Name, wanted: Wanted): void {
    const { file, report, names } = this.declaring;
    const what = wanted === 'value' ? 'Nothing is' : `No ${wanted} is`;
    const problem = `${what} named \`${name.text}\`.`;
    const place = file.place(name);
    const keyword = wanted === 'routine' && keywordNamed(name.text);
    if (keyword && keyword.section !== 'sequence') {
      const message = `\`${name.text}\` starts a statement, and is no routine to call. The form is \`${keyword.usage}\`.`;
      report('syntax', place, message);
      return;
    }
    const library = missingLibraryOf(name.text, names);
    if (library) {
      const include = `.include <${library}>`;
      const edits = [{ file, start: 0, end: 0, text: include + file.eol }];
      const fixes = [{ title: `Add \`${include}\``, edits }];
      const advice = `For the library's names, add \`${include}\`.`;
      report('undefined-name', place, `${problem} ${advice}`, { fixes });
      return;
    }
    const candidates = this.compared < MOST_COMPARED ? this.candidates(wanted) : [];
    const advice = this.advice(name, wanted);
    reportUnknown(report, { code: 'undefined-name', place, problem, candidates, advice });
  }

  private candidates(wanted: Wanted): string[] {
    const { names, file } = this.declaring;
    const visible = [
      ...(this.scope ? names.localsOf(this.scope) : []),
      ...names.globalsSeenFrom(file),
    ];
    this.compared += visible.length;
    const own = visible.filter((other) => fits(other, wanted)).map((other) => other.name.text);
    if (wanted === 'register') return [...REGISTER_NAMES, ...own];
    return wanted === 'routine' ? [...own, ...FUNCTIONS.map(({ name }) => name)] : own;
  }

  private advice({ text }: Name, wanted: Wanted): string {
    if (wanted === 'register') return `The registers are ${REGISTER_NAMES.join(', ')}.`;
    if (wanted !== 'value') return `Define it with \`${wanted} ${text}\`.`;
    if (this.scope?.kind === 'sequence') {
      return `Define a label (\`${text}:\`), a parameter or a constant (\`.equ\`).`;
    }
    if (!this.scope) return 'Define it with `.equ`.';
    const isRegister = (REGISTER_NAMES as string[]).includes(text.toLowerCase());
    if (isRegister) return `To read the register, write \`read(${text})\`.`;
    return functionNamed(text)
      ? `To call the function, write \`${text}()\`.`
      : 'Define it with `let` or `.equ`.';
  }
}

function fits({ kind }: Definition, wanted: Wanted): boolean {
  if (wanted === 'sequence' || wanted === 'routine') return kind === wanted;
  return kind !== 'sequence' && kind !== 'routine';
}

/** A library's names start with its own, so `bmc_power` points to `<bmc>` if that is not included. */
function missingLibraryOf(name: string, names: Names): string | undefined {
  const library = Object.keys(LIBRARIES).find((known) => name.startsWith(`${known}_`));
  if (!library) return undefined;
  const isIncluded = [...names.libraryGlobals.keys()].some((own) => own.startsWith(`${library}_`));
  return isIncluded ? undefined : library;
}
