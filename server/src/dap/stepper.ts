// The ways to move through a run: forward, backward, and by steps.
import type { History } from '../runtime/history';
import type { Machine } from '../runtime/machine';
import type { Motion, Stop } from './stop';
import type { StopFinder } from './stopFinder';

export type StepKind = 'in' | 'over' | 'out';

/** Step Back retraces this many of the user's steps exactly. */
const STEPS_REMEMBERED = 10_000;

const END: Stop = { reason: 'end' };
const START: Stop = { reason: 'entry', description: 'Paused at the start' };

export class Stepper {
  private readonly trail: { readonly from: number; readonly to: number }[] = [];
  /** The moment of the latest stop for a warning, which must not stop the run there again. */
  private warnedAt: number | undefined;

  constructor(
    private readonly history: History,
    private readonly finder: StopFinder,
  ) {}

  *start(stopOnEntry: boolean): Motion {
    const stop = this.finder.placeStop('forward');
    return stopOnEntry ? { reason: 'entry' } : (stop ?? (yield* this.forward()));
  }

  *step(kind: StepKind): Motion {
    const { history, trail } = this;
    const from = history.now;
    const stop = yield* this.forward(goalOf(kind, history.machine));
    while (trail.length > 0 && trail.at(-1)!.to > from) trail.pop();
    if (history.now > from) trail.push({ from, to: history.now });
    if (trail.length > STEPS_REMEMBERED) trail.shift();
    return stop;
  }

  /** Finishes the host action in progress, if any, so as to stand before a statement or an opcode. */
  *pause(): Motion {
    const isBetween = this.history.machine.next === 'action';
    const stop = isBetween ? yield* this.forward(() => true) : undefined;
    return stop && stop.reason !== 'step' ? stop : { reason: 'pause' };
  }

  *forward(goal?: (machine: Machine) => boolean): Motion {
    const { history, finder } = this;
    const { machine } = history;
    finder.listen();
    while (!machine.state.outcome) {
      const before = history.now;
      finder.step();
      const warning = finder.exception('warning');
      if (warning && before !== this.warnedAt) return yield* this.landOn(before, warning);
      const error = finder.exception('error');
      const data = finder.dataStop('forward');
      const place = finder.placeStop('forward');
      const stop = error ?? data ?? place;
      if (stop) return stop;
      if (goal && machine.next !== 'nothing' && machine.next !== 'action' && goal(machine)) {
        return { reason: 'step' };
      }
      if (finder.endsTurn()) yield;
    }
    return END;
  }

  /** Undoes the step that led here. With none, it goes to the statement or the opcode before. */
  *stepBack(): Motion {
    const { history, trail } = this;
    if (history.now === 0) return START;
    while (trail.length > 0 && trail.at(-1)!.to > history.now) trail.pop();
    const taken = trail.at(-1)?.to === history.now ? trail.pop() : undefined;
    return yield* this.landOn(taken?.from ?? history.previousStart, { reason: 'step' });
  }

  /** Replays each stretch between two snapshots, the latest first, until one has a stop in it. */
  *reverse(): Motion {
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
        if (finder.endsTurn()) yield;
      }
      if (latest) return yield* this.landOn(...latest);
      end = start;
      yield;
    }
    return yield* this.landOn(0, START);
  }

  private *landOn(moment: number, stop: Stop): Motion {
    const { history, finder } = this;
    history.rewindTowards(moment);
    while (history.now < moment) {
      finder.step();
      if (finder.endsTurn()) yield;
    }
    this.warnedAt = stop.diagnostic && moment;
    return stop;
  }
}

/** Whether a step has arrived, asked before each statement and opcode. */
function goalOf(kind: StepKind, from: Machine): (machine: Machine) => boolean {
  const inSequencer = from.next === 'opcode';
  const depth = from.state.interpreter.calls.length - Number(kind === 'out' && !inSequencer);
  // Not any call at that depth: one statement may make several.
  const goals = from.state.interpreter.calls.slice(0, depth);
  // The automatic host has no statements to step between.
  const hasNoHost = from.interpreter.call.code.scope.kind === 'sequence';
  const entersOpcodes = kind === 'in' || (kind === 'over' && (inSequencer || hasNoHost));
  return ({ movingEngine: engine, state: { interpreter: host } }) => {
    if (engine === undefined)
      return kind === 'in' || goals[host.calls.length - 1] === host.calls.at(-1);
    // To stop where a stalled opcode is tried again would look like no step at all.
    return entersOpcodes && !(inSequencer && host.engines[engine]!.held);
  };
}
