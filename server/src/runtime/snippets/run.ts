// Runs a snippet in the middle of a run, and leaves the program's host code where it stood.
import { DiagnosticError, isError, type Diagnostic } from '../../language/diagnostic';
import type { Value } from '../../language/semantics/values';
import { isIdleState } from '../../simulator/spi/controllerState';
import { NO_VALUE } from '../drivers/program/interpreter';
import type { Launch } from '../launch';
import { Machine } from '../machine';
import { callOf, copyState, type MachineState } from '../state';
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
  readonly state: MachineState;
}

/** Runs it on a copy, so that the machine stays as it is. Throws a `Fault` if it fails. */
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
  const { state, interpreter: host } = machine;
  const { calls, stack } = state.interpreter;
  const depth = calls.length;
  const resume = suspend(machine);
  // The host runs on from a return to the next statement, which this caller stands just before.
  const caller = callOf(code);
  const call = callOf(code, args);
  calls.push(caller, (host.call = call));
  try {
    while (calls.length > depth + 1 && !state.outcome) {
      if (state.steps > mostSteps) {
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
  const { state, interpreter: host, system: board } = machine;
  const { steps, opcodesSinceAccess, charactersPrinted, outcome } = state;
  const { calls, stack, received, loading, clock, sending, sentSoFar, wanted } = state.interpreter;
  const [depth, height, receivedSoFar] = [calls.length, stack.length, received.splice(0)];
  const moving = board.controllers.filter((controller) => controller.state.running);
  for (const controller of moving) controller.state.running = false;
  machine.findMoving();
  state.steps = 0;
  state.outcome = undefined;
  return () => {
    Object.assign(state, { steps, opcodesSinceAccess, charactersPrinted, outcome });
    Object.assign(state.interpreter, { loading, clock, sending, sentSoFar, wanted });
    [calls.length, stack.length, received.length] = [depth, height, 0];
    for (const byte of receivedSoFar) received.push(byte);
    host.call = calls[depth - 1]!;
    for (const { state } of moving) state.running = !state.stall && !isIdleState(state.sequencer);
    machine.findMoving();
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
  const stage = sandboxes.get(launch) ?? new Sandbox(launch);
  sandboxes.set(launch, stage);
  return stage;
}
