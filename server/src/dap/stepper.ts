// The ways to move through a run: forward, backward, and by steps.
import { describePlace } from '../language/textFile';
import type { History } from '../runtime/history';
import type { Machine } from '../runtime/machine';
import { driverFrames } from './frames';
import type { Execution, Stop } from './stop';
import type { StopFinder } from './stopFinder';

export type StepKind = 'in' | 'over' | 'out';

/** Step Back retraces this many of the user's steps exactly. */
const STEPS_REMEMBERED = 10_000;

const END: Stop = { reason: 'end' };
const START: Stop = { reason: 'entry', description: 'Paused at the start' };

export class Stepper {
  private readonly stepsTaken: { readonly from: number; readonly to: number }[] = [];
  /** The moment of the latest stop for a warning, which must not stop the run there again. */
  private warnedAt: number | undefined;

  constructor(
    private readonly history: History,
    private readonly finder: StopFinder,
  ) {}

  *start(stopOnEntry: boolean): Execution {
    // A process has no place to show until it has made its first call.
    while (this.history.machine.next === 'waiting') yield;
    const stop = this.finder.placeStop('forward');
    return stopOnEntry ? { reason: 'entry' } : (stop ?? (yield* this.forward()));
  }

  *step(kind: StepKind): Execution {
    const { history, stepsTaken } = this;
    const from = history.now;
    const stop = yield* this.forward(goalOf(kind, history.machine));
    while (stepsTaken.length > 0 && stepsTaken.at(-1)!.to > from) stepsTaken.pop();
    if (history.now > from) stepsTaken.push({ from, to: history.now });
    if (stepsTaken.length > STEPS_REMEMBERED) stepsTaken.shift();
    return stop;
  }

  /** Finishes the host action in progress, if any, so as to stand before a statement or an opcode. */
  *pause(): Execution {
    const isBetween = this.history.machine.next === 'action';
    const stop = isBetween ? yield* this.forward(() => true) : undefined;
    return stop && stop.reason !== 'step' ? stop : { reason: 'pause' };
  }

  *forward(goal?: Goal): Execution {
    const { history, finder } = this;
    const { machine } = history;
    finder.listen();
    while (!machine.state.outcome) {
      if (machine.next === 'waiting') {
        yield;
        // What the driver has sent in the meantime may stand on a breakpoint.
        const stop = finder.placeStop('forward') ?? arrival(machine, goal);
        if (stop) return stop;
        continue;
      }
      if (goal) finder.step();
      else finder.stepOn();
      const before = history.now - 1;
      const warning = finder.exception('warning');
      if (warning && before !== this.warnedAt) return yield* this.seek(before, warning);
      const error = finder.exception('error');
      const data = finder.dataStop('forward');
      const place = finder.placeStop('forward');
      const stop = error ?? data ?? place ?? arrival(machine, goal);
      if (stop) return stop;
      if (finder.shouldYield()) yield;
    }
    return END;
  }

  /** Undoes the step that led here. With none, it goes to the statement or the opcode before. */
  *stepBack(): Execution {
    const { history, stepsTaken } = this;
    if (history.now === 0) return START;
    while (stepsTaken.length > 0 && stepsTaken.at(-1)!.to > history.now) stepsTaken.pop();
    const taken = stepsTaken.at(-1)?.to === history.now ? stepsTaken.pop() : undefined;
    return yield* this.seek(taken?.from ?? history.previousStart, { reason: 'step' });
  }

  *backTo(moment: number): Execution {
    return yield* this.seek(moment, { reason: 'goto', description: 'Paused after going back' });
  }

  /** Replays each stretch between two snapshots, the latest first, until one has a stop in it. */
  *reverse(): Execution {
    const { history, finder } = this;
    for (let end = history.now; end > 0;) {
      history.rewindTowards(end - 1);
      const start = history.now;
      let latest: [moment: number, stop: Stop] | undefined;
      while (history.now < end) {
        const moment = history.now;
        const place = finder.placeStop('backward');
        finder.step();
        const data = finder.dataStop('backward');
        const stop = data ?? finder.exception('warning') ?? place;
        if (stop) latest = [moment, stop];
        if (finder.shouldYield()) yield;
      }
      if (latest) return yield* this.seek(...latest);
      end = start;
      yield;
    }
    return yield* this.seek(0, START);
  }

  private *seek(moment: number, stop: Stop): Execution {
    const { history, finder } = this;
    history.rewindTowards(moment);
    while (history.now < moment) {
      finder.step();
      if (finder.shouldYield()) yield;
    }
    this.warnedAt = stop.diagnostic && moment;
    return stop;
  }
}

/** Whether a step has reached its end. It is asked before each statement and opcode. */
type Goal = (machine: Machine) => boolean;

function arrival(machine: Machine, goal: Goal | undefined): Stop | undefined {
  if (!goal) return undefined;
  const canStop = machine.next === 'statement' || machine.next === 'opcode';
  return canStop && goal(machine) ? { reason: 'step' } : undefined;
}

function goalOf(kind: StepKind, from: Machine): Goal {
  const inSequencer = from.next === 'opcode';
  const leavesCall = kind === 'out' && !inSequencer;
  const isOutside = from.state.turn === 'outside';
  const isStatementGoal = isOutside ? outsideGoal(from, leavesCall) : programGoal(from, leavesCall);
  // The automatic host has no statements to step between.
  const hasNoHost = from.interpreter.call.code.scope.kind === 'sequence';
  const entersOpcodes = kind === 'in' || (kind === 'over' && (inSequencer || hasNoHost));
  return (machine) => {
    const engine = machine.dueEngine;
    if (engine === undefined) return kind === 'in' || isStatementGoal(machine);
    // To stop where an opcode is tried again would look like no step at all.
    return entersOpcodes && !(inSequencer && machine.system.controller(engine).state.retrying);
  };
}

/** It compares the calls and not their depth, since one statement may make several. */
function programGoal({ interpreter }: Machine, leavesCall: boolean): Goal {
  const goals = interpreter.state.calls.slice(0, leavesCall ? -1 : undefined);
  return ({
    state,
    interpreter: {
      state: { calls },
    },
  }) => state.turn === 'outside' || goals[calls.length - 1] === calls.at(-1);
}

/** Each access is a statement. A call is left once its caller's line is another. */
function outsideGoal(from: Machine, leavesCall: boolean): Goal {
  const callersOf = (machine: Machine): string[] =>
    driverFrames(machine)
      .slice(1)
      .map(({ place }) => describePlace(place))
      .reverse();
  const before = callersOf(from);
  if (!leavesCall || before.length === 0) return () => true;
  return (machine) => callersOf(machine)[before.length - 1] !== before.at(-1);
}
