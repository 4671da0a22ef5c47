// What a program's names stand for. binder.ts fills this in.
import type { Place, TextFile } from '../textFile';
import type { SourceFile } from '../parse/sourceFile';
import type { Constant, Expression, Name, Routine, Scope, Sequence } from '../parse/syntax';

export interface Reference {
  readonly file: SourceFile;
  readonly name: Name;
  /** Whether this mention assigns to the variable. */
  readonly writes: boolean;
  readonly within: Scope | undefined;
}

type Defined<Kind extends string, Fields = unknown> = Readonly<Fields> & {
  readonly kind: Kind;
  readonly file: SourceFile;
  readonly name: Name;
  /** Every mention but `name` itself. */
  readonly references: Reference[];
};

export type ConstantDefinition = Defined<'constant', { node: Constant }>;
export type SequenceDefinition = Defined<'sequence', { node: Sequence }>;
export type RoutineDefinition = Defined<'routine', { node: Routine }>;
export type Global = ConstantDefinition | SequenceDefinition | RoutineDefinition;

/** `slot` numbers a scope's parameters and then its variables. */
export type ParameterDefinition = Defined<'parameter', { slot: number }>;
export type VariableDefinition = Defined<'variable', { slot: number; values: Expression[] }>;
export type LabelDefinition = Defined<'label', { index: number }>;
export type Local = ParameterDefinition | VariableDefinition | LabelDefinition;

export type Definition = Global | Local;

export class Names {
  /** The user's definitions, from all their files. */
  readonly globals = new Map<string, Global>();
  readonly libraryGlobals = new Map<string, Global>();
  readonly locals = new Map<Scope, Map<string, Local>>();
  /** The definition for each name in the syntax tree, whether the name defines it or uses it. */
  readonly bindings = new Map<Name, Definition>();

  constructor(private readonly libraries: ReadonlySet<TextFile>) {}

  /** A user's definition hides the library's from the user, but not from the library. */
  global(name: string, from: SourceFile): Global | undefined {
    const own = this.libraries.has(from) ? undefined : this.globals.get(name);
    return own ?? this.libraryGlobals.get(name);
  }

  globalsSeenFrom(file: SourceFile): Global[] {
    const shipped = [...this.libraryGlobals.values()];
    if (this.libraries.has(file)) return shipped;
    return [
      ...shipped.filter(({ name }) => !this.globals.has(name.text)),
      ...this.globals.values(),
    ];
  }

  localsOf(scope: Scope): Local[] {
    return [...(this.locals.get(scope)?.values() ?? [])];
  }

  /** The table that a file's definitions go into. */
  tableFor(file: SourceFile): Map<string, Global> {
    return this.libraries.has(file) ? this.libraryGlobals : this.globals;
  }
}

export function placeOf({ file, name }: Definition): Place {
  return file.place(name);
}
