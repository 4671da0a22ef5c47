// The names that a frame can see, and the value of an expression in them.
import { DiagnosticError } from '../language/diagnostic';
import type { Value } from '../language/semantics/values';
import type { Machine } from '../runtime/machine';
import { compileExpression, type Snippet } from '../runtime/snippets/compile';
import { trySnippet, type Arguments, type Trial } from '../runtime/snippets/run';
import { joinPaths, splitPaths } from './dottedNames';
import { engineOf, type StackFrame } from './frames';
import { RequestError } from './requestError';
import { HARDWARE_SCOPES, hardwareScopes } from './variables/board';
import type { Item } from './variables/item';
import { itemAt, startsPath, valueOfItem, withPaths } from './variables/paths';

/** Watch expressions are evaluated at every stop, and must not hold it up. */
const MOST_STEPS = 200_000;

export type NamedValues = Map<string, Value | undefined>;

export interface FrameContext {
  readonly machine: Machine;
  readonly frame: StackFrame;
  /** The variables that were made in the console. */
  readonly consoleVariables?: NamedValues;
}

/** The parameters and variables of the frame's call. */
export function hostValues({ machine, frame: { call, isOutside } }: FrameContext): NamedValues {
  const { scope } = call.code;
  // The automatic host's scope is its sequence, but it has no variables of its own.
  const locals =
    isOutside || scope.kind === 'sequence' ? [] : machine.program.names.localsOf(scope);
  return new Map(locals.map(({ name }, slot) => [name.text, call.locals[slot]]));
}

/** The parameters and labels of the sequence, in the sequencer's frame. */
export function sequenceValues({ machine, frame: { slot } }: FrameContext): NamedValues {
  const assembly = slot && machine.loadedOn(slot.engine);
  const locals = assembly ? machine.program.names.localsOf(assembly.sequence.node) : [];
  return new Map(
    locals.map((local) => [
      local.name.text,
      local.kind === 'label' ? BigInt(local.index) : assembly?.args[local.slot],
    ]),
  );
}

/** Whether the program or the console has this name. It then hides a built-in one. */
export function isProgramName(word: string, context: FrameContext): boolean {
  const { names, file } = context.machine.program;
  return variablesWith(word, context) !== undefined || names.global(word, file) !== undefined;
}

function variablesWith(word: string, context: FrameContext): NamedValues | undefined {
  return [sequenceValues(context), hostValues(context), context.consoleVariables].find((names) =>
    names?.has(word),
  );
}

/** The scopes of the frame's engine and of the board. Each row in them knows its path. */
export function hardwareRows(context: FrameContext): Item[] {
  const { machine, frame } = context;
  const scopes = hardwareScopes(machine, engineOf(machine, frame));
  return withPaths(scopes, '', (word) => isProgramName(word, context));
}

/** The row at a path. Undefined if this is no path, but a wrong word after a dot is an error. */
export function hardwareItem(path: string, context: FrameContext): Item | undefined {
  const isPath = /^[a-z]\w*(\.[a-z]\w*)+$/i.test(path) || startsPath(path, HARDWARE_SCOPES);
  return isPath ? itemAt(path, hardwareRows(context)) : undefined;
}

/** The values of the names in the text, whose paths must have been joined. */
export function valuesFor(text: string, context: FrameContext): NamedValues {
  const { program } = context.machine;
  const values: NamedValues = new Map();
  for (const word of new Set(text.match(/\p{ID_Continue}+/gu))) {
    const variables = variablesWith(word, context);
    if (variables) values.set(word, variables.get(word));
    if (variables || program.names.global(word, program.file)) continue;
    const item = hardwareItem(splitPaths(word), context);
    if (item) values.set(word, valueOfItem(item));
  }
  return values;
}

/** Evaluates on a copy of the machine, so that the run does not change. */
export function evaluate(typed: string, context: FrameContext): Value {
  const text = joinPaths(typed);
  const values = valuesFor(text, context);
  const snippet = compileExpression(context.machine.program, text, [...values.keys()]);
  return dryRun(context.machine, snippet, [...values.values()], MOST_STEPS).value!;
}

export function dryRun(
  machine: Machine,
  snippet: Snippet,
  args: Arguments,
  mostSteps: number,
): Trial {
  try {
    return trySnippet(machine, snippet, args, mostSteps);
  } catch (error) {
    if (!(
      error instanceof DiagnosticError &&
      error.code === 'deadlock' &&
      machine.next === 'opcode'
    )) {
      throw error;
    }
    throw new RequestError(
      'This waits for the sequencer, which is stopped at an opcode. Step out first.',
    );
  }
}
