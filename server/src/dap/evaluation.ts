// The names that a frame can see, and the value of an expression in them.
import { registerNamed } from '../hardware/registers';
import { valueOf } from '../hardware/word';
import { DiagnosticError } from '../language/diagnostic';
import type { Value } from '../language/semantics/values';
import type { Machine } from '../runtime/machine';
import { compileExpression, type Snippet } from '../runtime/snippets/compile';
import { trySnippet, type Arguments, type Trial } from '../runtime/snippets/run';
import { engineOf, type StackFrame } from './frames';
import { RequestError } from './requestError';

/** Watch expressions are evaluated at every stop, and must not hold it up. */
const MOST_STEPS = 200_000;

export type NamedValues = Map<string, Value | undefined>;

export interface FrameContext {
  readonly machine: Machine;
  readonly frame: StackFrame;
  /** The variables that were made in the console. */
  readonly extra?: NamedValues;
}

/** The parameters and variables of the frame's call. */
export function hostValues({ machine, frame: { call, isOutside } }: FrameContext): NamedValues {
  const { scope } = call.code;
  // The automatic host stands on its sequence, but has none of that one's names.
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

/** Those that the text may mention. A register's name counts where nothing else has it. */
export function valuesFor(text: string, view: FrameContext): NamedValues {
  const { machine, frame, extra } = view;
  const { program, system } = machine;
  const scopes = [sequenceValues(view), hostValues(view), extra];
  const values: NamedValues = new Map();
  for (const word of text.match(/\p{ID_Continue}+/gu) ?? []) {
    const scope = scopes.find((names) => names?.has(word));
    const register = program.names.global(word, program.file) ? undefined : registerNamed(word);
    if (scope) values.set(word, scope.get(word));
    else if (register) {
      values.set(word, valueOf(system.controller(engineOf(machine, frame)).peek(register.offset)));
    }
  }
  return values;
}

/** It changes nothing. */
export function evaluate(text: string, view: FrameContext): Value {
  const values = valuesFor(text, view);
  const snippet = compileExpression(view.machine.program, text, [...values.keys()]);
  return dryRun(view.machine, snippet, [...values.values()], MOST_STEPS).value!;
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
