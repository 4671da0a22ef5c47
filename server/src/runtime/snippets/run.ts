// Runs a snippet in the middle of a run, and leaves the program's host code where it stood.
import { DiagnosticError, isError, type Diagnostic } from '../../language/diagnostic';
import type { Value } from '../../language/semantics/values';
import { isIdleState } from '../../simulator/spi/controllerState';
import { callOf, NO_VALUE } from '../drivers/program/interpreter';
import type { Launch } from '../launch';
import { Machine } from '../machine';
import { copyState, type RunState } from '../state';
import type { Snippet } from './compile';

export type Arguments = readonly (Value | undefined)[];

export interface Outcome {
  readonly value: Value | undefined;
  /** As the snippet left them, in the order of its `names`. */
  readonly locals: Arguments;
}

export interface Trial extends Outcome {
  readonly output: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** The state that running it for real would leave. */
  readonly state: RunState;
}

/** Runs it on a copy, so that the machine stays as it is. Throws a `DiagnosticError` if it fails. */
export function trySnippet(
  machine: Machine,
  snippet: Snippet,
  args: Arguments,
  mostSteps: number,
): Trial {
  const { launch, state } = machine;
  if (snippet.isPure) return { ...sandboxFor(launch).run(snippet, args, mostSteps), state };
  return new Sandbox(launch, copyState(state)).run(snippet, args, mostSteps);
}

/** Runs it for real. Try it first: a failure here leaves it half done. */
export function runSnippet(
  machine: Machine,
  { code }: Snippet,
  args: Arguments,
  mostSteps = Infinity,
): Outcome {
  const { state, interpreter } = machine;
  const { calls, stack } = interpreter.state;
  const depth = calls.length;
  const resume = suspend(machine);
  // After a return, a step runs on until a statement starts. This dummy caller stands at the start
  // of one, so the step ends there and does not run on into the program.
  const caller = callOf(code);
  const call = callOf(code, args);
  calls.push(caller, (interpreter.call = call));
  try {
    while (calls.length > depth + 1 && !state.outcome) {
      if (state.cost > mostSteps) {
        throw new DiagnosticError(
          'step-limit',
          `This takes more than ${mostSteps} steps, so it is given up.`,
        );
      }
      machine.step();
    }
    const value = stack.at(-1);
    return { value: value === NO_VALUE ? undefined : value, locals: call.locals };
  } finally {
    resume();
  }
}

/** Sets aside what is in progress, and gives the way back to it. */
function suspend(machine: Machine): () => void {
  const { state, interpreter, system, host } = machine;
  const { position, cost, charactersPrinted, outcome, turn, hasErrors, endsByNs } = state;
  const { calls, stack, received, ...inProgress } = interpreter.state;
  const [depth, height, receivedSoFar] = [calls.length, stack.length, received.splice(0)];
  // A sequencer that the debugger has stopped must stay at its opcode.
  const stopped =
    machine.dueEngine === undefined
      ? []
      : system.controllers.filter((controller) => controller.state.running);
  for (const controller of stopped) controller.state.running = false;
  system.reschedule();
  machine.setTurn('program');
  // What the user types is no part of the test, so its findings are shown and do not count.
  const { expected } = host;
  host.expected = undefined;
  Object.assign(state, { cost: 0, outcome: undefined, endsByNs: undefined });
  return () => {
    Object.assign(state, { position, cost, charactersPrinted, outcome, hasErrors, endsByNs });
    Object.assign(interpreter.state, inProgress);
    [calls.length, stack.length, received.length] = [depth, height, 0];
    for (const byte of receivedSoFar) received.push(byte);
    interpreter.call = calls[depth - 1]!;
    for (const { state } of stopped) state.running = !state.stall && !isIdleState(state.sequencer);
    system.reschedule();
    machine.setTurn(turn);
    host.expected = expected;
  };
}

/** A machine that nothing else depends on. */
class Sandbox {
  private readonly machine: Machine;
  private output: string[] = [];
  private diagnostics: Diagnostic[] = [];

  constructor(launch: Launch, state = launch.initialState()) {
    const printed = (line: string): unknown => this.output.push(line);
    const reported = (found: Diagnostic): unknown => this.diagnostics.push(found);
    this.machine = new Machine(launch, { printed, reported }, state);
  }

  run(snippet: Snippet, args: Arguments, mostSteps: number): Trial {
    [this.output, this.diagnostics] = [[], []];
    const { value, locals } = runSnippet(this.machine, snippet, args, mostSteps);
    const error = this.diagnostics.find(isError);
    if (error) throw new DiagnosticError(error.code, error.message);
    return {
      value,
      locals,
      output: this.output,
      warnings: this.diagnostics,
      state: this.machine.state,
    };
  }
}

const sandboxes = new WeakMap<Launch, Sandbox>();

/** A breakpoint's condition may run a million times, and copying a board each time is slow. */
function sandboxFor(launch: Launch): Sandbox {
  const sandbox = sandboxes.get(launch) ?? new Sandbox(launch);
  sandboxes.set(launch, sandbox);
  return sandbox;
}
