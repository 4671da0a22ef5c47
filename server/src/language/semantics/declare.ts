// The first pass over names: what each file and each block defines.
import type { Report } from '../diagnostic';
import { functionNamed } from './functions';
import { placeOf, type Definition, type Global, type Local, type Names } from './names';
import type { SourceFile } from '../parse/sourceFile';
import type { Assignment, Name, Scope, Statement } from '../parse/syntax';
import { canBeHidden, keywordNamed } from '../vocabulary';
import { flatten } from '../parse/walk';

export interface Declaring {
  readonly names: Names;
  readonly file: SourceFile;
  readonly report: Report;
}

export function declareGlobal(statement: Statement, declaring: Declaring): void {
  const { names, file, report } = declaring;
  const global = globalFor(statement, file);
  if (!global || global.name.text === '') return;
  const taken = global.kind === 'routine' ? builtInMeaning(global.name.text) : undefined;
  if (taken) {
    const message = `\`${global.name.text}\` is ${taken}, so a routine of that name could never be called. Choose another.`;
    report('duplicate-name', placeOf(global), message);
  }
  define(names.tableFor(file), global, declaring);
}

function globalFor(node: Statement, file: SourceFile): Global | undefined {
  switch (node.kind) {
    case 'constant':
      return { kind: node.kind, node, file, name: node.name, references: [] };
    case 'sequence':
      return { kind: node.kind, node, file, name: node.name, references: [] };
    case 'routine':
      return { kind: node.kind, node, file, name: node.name, references: [] };
    default:
      return undefined;
  }
}

/** Why a routine cannot have this name, if it cannot. */
export function builtInMeaning(name: string): string | undefined {
  if (canBeHidden(name)) return undefined;
  if (functionNamed(name)) return 'a built-in function';
  const keyword = keywordNamed(name);
  return keyword && keyword.section !== 'sequence' ? 'a keyword' : undefined;
}

export function declareLocals(scope: Scope, declaring: Declaring): void {
  const { names, file } = declaring;
  const locals = new Map<string, Local>();
  names.locals.set(scope, locals);
  for (const [slot, { name }] of scope.parameters.entries()) {
    const shadows = locals.has(name.text) || names.global(name.text, file);
    if (scope.guessed && shadows) continue;
    define(locals, { kind: 'parameter', slot, file, name, references: [] }, declaring);
  }

  let index = 0;
  for (const statement of flatten(scope.body)) {
    if (statement.kind === 'opcode') index++;
    else if (statement.kind === 'label') {
      const { name } = statement;
      define(locals, { kind: 'label', index, file, name, references: [] }, declaring);
    } else if (statement.kind === 'let') {
      const variable = assign(statement.name, scope, locals, declaring);
      if (variable.kind === 'variable') variable.values.push(statement.value);
    } else if (statement.kind === 'assign') {
      reassign(statement, scope, locals, declaring);
    } else if (statement.kind === 'repeat' && statement.counter) {
      const variable = assign(statement.counter, scope, locals, declaring);
      if (variable.kind === 'variable') variable.values.push(statement.count);
    }
  }
}

/** Only `let` defines a variable, so that a misspelt name is caught. */
function reassign(
  { name, sign, value }: Assignment,
  within: Scope,
  locals: Map<string, Local>,
  declaring: Declaring,
): void {
  const { names, file, report } = declaring;
  const isNew = !locals.has(name.text);
  const constant = names.global(name.text, file);
  if (isNew && constant?.kind === 'constant') {
    reportAssignedConstant(name, constant, declaring);
    constant.references.push({ file, name, writes: false, within });
    names.bindings.set(name, constant);
    return;
  }
  if (isNew) {
    const message = `No variable is named \`${name.text}\` yet. Define it first: \`let ${name.text} = ...\`.`;
    const edits = [{ file, start: name.start, end: name.start, text: 'let ' }];
    const fixes = sign.text === '=' ? [{ title: 'Add `let`', edits }] : [];
    report('undefined-name', file.place(name), message, { fixes });
  }
  const variable = assign(name, within, locals, declaring);
  // A sign such as `+=` keeps the variable's type, so its value says nothing new about that.
  if (variable.kind === 'variable' && (isNew || sign.text === '=')) variable.values.push(value);
}

function reportAssignedConstant(name: Name, constant: Global, { file, report }: Declaring): void {
  const message = `\`${name.text}\` is a constant, and cannot be assigned. Give the variable another name.`;
  const related = [{ place: placeOf(constant), message: 'The constant is defined here.' }];
  report('duplicate-name', file.place(name), message, { related });
}

/** The first assignment defines the variable. */
function assign(
  name: Name,
  within: Scope,
  locals: Map<string, Local>,
  declaring: Declaring,
): Local {
  const { names, file } = declaring;
  const known = locals.get(name.text);
  if (known) {
    known.references.push({ file, name, writes: true, within });
    names.bindings.set(name, known);
    return known;
  }
  const constant = names.tableFor(file).get(name.text);
  // A constant of another file may be shadowed, since a library cannot know its users' names.
  if (constant?.kind === 'constant' && constant.file === file) {
    reportAssignedConstant(name, constant, declaring);
  }
  const slot = locals.size;
  const variable: Local = { kind: 'variable', slot, values: [], file, name, references: [] };
  define(locals, variable, declaring);
  return variable;
}

function define<D extends Definition>(
  table: Map<string, D>,
  definition: D,
  { names, report }: Declaring,
): void {
  const { text } = definition.name;
  const first = table.get(text);
  names.bindings.set(definition.name, definition);
  if (!first) {
    table.set(text, definition);
    return;
  }
  const message = `\`${text}\` is already the name of a ${first.kind}. Rename one of them.`;
  const related = [{ place: placeOf(first), message: `The first \`${text}\` is here.` }];
  report('duplicate-name', placeOf(definition), message, { related });
}
