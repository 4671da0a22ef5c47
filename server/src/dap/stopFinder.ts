// Takes one step at a time, and says whether a breakpoint or a diagnostic stops the run there.
import { DiagnosticSet, type Diagnostic } from '../language/diagnostic';
import type { History } from '../runtime/history';
import { combineObservers } from '../runtime/observer';
import type { Breakpoints } from './breakpoints';
import type { Breakpoint, RunDirection } from './breakpoints/breakpoint';
import type { Output } from './output';
import type { Stop } from './stop';
import { userStatementOf } from '../runtime/origin';

/** A slow step counts as several, so this is roughly a length of time. */
const STEPS_PER_YIELD = 512;

export class StopFinder {
  private readonly shown = new DiagnosticSet();
  /** What the latest step has reported. */
  private reported: Diagnostic[] = [];
  private work = 0;

  constructor(
    private readonly history: History,
    private readonly breakpoints: Breakpoints,
    private readonly output: Output,
  ) {
    this.listen();
  }

  /** Call it whenever the breakpoints have changed, or steps were taken without it. */
  listen(): void {
    const { history, output, shown } = this;
    const printed = (line: string): void => {
      if (history.isReplaying) return;
      output.print('stdout', line, userStatementOf(history.machine.host.origin));
    };
    const reported = (found: Diagnostic): void => {
      this.reported.push(found);
      const endsRun = history.machine.state.outcome !== undefined;
      if (!history.isReplaying && (endsRun || shown.add(found))) output.report(found);
    };
    this.reported = [];
    history.observe(combineObservers({ printed, reported }, this.breakpoints.data));
  }

  step(): void {
    const { state } = this.history.machine;
    const { cost } = state;
    if (this.reported.length > 0) this.reported = [];
    this.history.step();
    this.work += state.cost - cost;
  }

  /** Takes one step, and then more for as long as nothing can stop the run between two of them. */
  stepOn(): void {
    const { history } = this;
    const { places, data } = this.breakpoints;
    this.step();
    if (places.hasOpcodes || data.isWatching || this.reported.length > 0) return;
    const { state } = history.machine;
    const { cost } = state;
    history.finishStatement();
    this.work += state.cost - cost;
  }

  /** Whether enough work has been done since the last yield to look for requests again. */
  shouldYield(): boolean {
    if (this.work < STEPS_PER_YIELD) return false;
    this.work = 0;
    return true;
  }

  /** A stop, if the step gave a diagnostic of this severity and the user stops for those. */
  exception(severity: 'error' | 'warning'): Stop | undefined {
    if (this.reported.length === 0 || !this.breakpoints.severities.has(severity)) return undefined;
    const diagnostic = this.reported.find((found) => found.severity === severity);
    const failedSlot = severity === 'error' ? this.history.latestSlot : undefined;
    const description = `Paused on ${diagnostic?.code}`;
    return diagnostic && { reason: 'exception', description, diagnostic, failedSlot };
  }

  /** A stop, if the step touched watched data. Call it once after each step. */
  dataStop(direction: RunDirection): Stop | undefined {
    const touched = this.breakpoints.data.take();
    const hits = touched && this.stopping([...touched.keys()], direction);
    if (!hits) return undefined;
    const { machine, latestSlot: slot } = this.history;
    const by = slot ? ` by ${machine.slotName(slot.engine, slot.index)}` : '';
    const what = touched.get(hits[0]!)! + by;
    return {
      ...stopFor(hits),
      description: direction === 'forward' ? what : `Just before: ${what}`,
    };
  }

  /** A stop, if there is a breakpoint on the next statement or opcode. */
  placeStop(direction: RunDirection): Stop | undefined {
    const ahead = this.breakpoints.places.ahead(this.history.machine);
    const hits = ahead && this.stopping(ahead, direction);
    return hits && stopFor(hits);
  }

  private stopping(met: Breakpoint[], direction: RunDirection): Breakpoint[] | undefined {
    // A condition may call a routine, and take any time.
    this.work += STEPS_PER_YIELD * met.length;
    const hits = met.filter((one) => one.stops(this.history.machine, direction, this.output));
    return hits.length > 0 ? hits : undefined;
  }
}

function stopFor(hits: readonly Breakpoint[]): Stop {
  return { reason: hits[0]!.reason, hitBreakpointIds: hits.map(({ id }) => id) };
}
